#include "app/pages/plan/tg-plan-layout.h"

#include "app/pages/plan/tg-name-list.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define COLUMN_WIDTH 820

GtkBox *
tg_plan_add_text_row (GtkListBox *list, const char *title)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12));
  GtkBox *texts = tg_box_add_box (line, GTK_ORIENTATION_VERTICAL, 2, NULL);

  g_object_set (texts, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (line), "plan-row");
  tg_box_add_label (texts, title, NULL);
  gtk_list_box_append (list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", line, "activatable",
                                           FALSE, "focusable", FALSE, NULL));
  return texts;
}

void
tg_plan_row_append (GtkBox *texts, GtkWidget *control)
{
  gtk_widget_set_valign (control, GTK_ALIGN_CENTER);
  gtk_box_append (GTK_BOX (gtk_widget_get_parent (GTK_WIDGET (texts))), control);
}

GtkWidget *
tg_plan_clamp_new (GtkBox *column)
{
  gtk_widget_add_css_class (GTK_WIDGET (column), "plan-column");
  return g_object_new (ADW_TYPE_CLAMP, "maximum-size", COLUMN_WIDTH, "tightening-threshold",
                       COLUMN_WIDTH, "child", column, NULL);
}

GtkListBox *
tg_plan_add_group (GtkBox *box, const char *title, const char *help)
{
  GtkBox *group = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 4, NULL);
  GtkWidget *list =
      g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "margin-top", 4, NULL);

  tg_box_add_label (group, title, "heading");
  if (help != NULL)
    tg_box_add_label (group, help, "dim-label");
  gtk_widget_add_css_class (list, "boxed-list");
  tg_widget_set_accessible_name (list, title);
  gtk_box_append (group, list);
  return GTK_LIST_BOX (list);
}

GtkWidget *
tg_plan_column_new (GtkBox **column)
{
  GtkWidget *clamp;

  *column = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 20));
  clamp = tg_plan_clamp_new (*column);
  return g_object_new (
      GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "hexpand", TRUE, "vexpand",
      TRUE, "child",
      g_object_new (GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", clamp, NULL), NULL);
}

/* Every entry of @value that @other lacks; a value that is no list, whole and in words. */
static char *
dup_difference (TgPlanEditor *editor, const TgPlanChange *change, const char *value,
                const char *other)
{
  const TgPlanKey *known = tg_plan_find_key (change->section, change->key);
  g_auto (GStrv) entries = tg_plan_split_list (value);
  g_auto (GStrv) others = tg_plan_split_list (other);
  g_autoptr (GPtrArray) lacking = g_ptr_array_new ();

  if (value != NULL && (known == NULL || !tg_plan_key_is_list (known)))
    return tg_plan_editor_dup_words (editor, change->section, change->key, value);
  for (GStrv entry = entries; *entry != NULL; entry++)
    if (!g_strv_contains ((const char *const *) others, *entry))
      g_ptr_array_add (lacking, *entry);
  if (lacking->len == 0)
    return g_strdup ("");
  g_ptr_array_add (lacking, NULL);
  return tg_plan_editor_dup_names (editor, known, (const char *const *) lacking->pdata, G_MAXUINT);
}

void
tg_plan_add_difference (GtkBox *box, gboolean is_added, const char *text)
{
  g_autofree char *signed_text = g_strconcat (is_added ? "+ " : "− ", text, NULL);

  gtk_widget_set_halign (
      tg_box_add_label (box, signed_text, is_added ? "plan-added" : "plan-removed"),
      GTK_ALIGN_START);
}

void
tg_plan_add_changes (GtkBox *box, TgPlanEditor *editor, const char *title, const GPtrArray *changes)
{
  GtkListBox *list = tg_plan_add_group (box, title, NULL);

  if (changes->len == 0)
    tg_plan_add_text_row (list, _ ("No setting differs."));
  for (guint i = 0; i < changes->len; i++)
    {
      const TgPlanChange *change = g_ptr_array_index (changes, i);
      g_autofree char *name = tg_plan_editor_dup_title (editor, change->section, change->key);
      g_autofree char *removed =
          dup_difference (editor, change, change->old_value, change->new_value);
      g_autofree char *added =
          dup_difference (editor, change, change->new_value, change->old_value);
      GtkBox *texts = tg_plan_add_text_row (list, name);

      if (*removed != '\0')
        tg_plan_add_difference (texts, FALSE, removed);
      if (*added != '\0')
        tg_plan_add_difference (texts, TRUE, added);
      if (*removed == '\0' && *added == '\0')
        tg_box_add_label (texts, _ ("Only the way it is written has changed"), "dim-label");
    }
}
