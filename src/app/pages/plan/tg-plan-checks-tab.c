/* The Checks tab: every check on the left, and the chosen one's review and thresholds beside it. */
#include "analysis/checks/tg-use-case.h"
#include "app/pages/plan/tg-name-list.h"
#include "app/pages/plan/tg-plan-controls.h"
#include "app/pages/plan/tg-plan-tabs.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define LIST_WIDTH 400

typedef struct
{
  TgPlanEditor *editor;
  GtkBox *detail;
  GtkWidget *why_off;
  const TgCheck *check;
} Tab;

static const char *
get_review (const Tab *tab, const TgCheck *check, const char *key)
{
  return tg_plan_editor_get (tab->editor, check->id, key);
}

static void
show_why_off (const Tab *tab, gboolean is_shown)
{
  gtk_widget_set_visible (gtk_widget_get_ancestor (tab->why_off, GTK_TYPE_LIST_BOX_ROW), is_shown);
}

/* Switching off takes a reason, so until one is typed nothing is edited. */
static void
on_switched (GtkSwitch *toggle, GParamSpec *property, const Tab *tab)
{
  show_why_off (tab, !gtk_switch_get_active (toggle));
  if (gtk_switch_get_active (toggle))
    gtk_editable_set_text (GTK_EDITABLE (tab->why_off), "");
  else
    gtk_widget_grab_focus (tab->why_off);
}

static void
add_switch (Tab *tab, GtkListBox *list)
{
  const gboolean runs = get_review (tab, tab->check, "off") == NULL;
  GtkWidget *toggle = g_object_new (GTK_TYPE_SWITCH, "active", runs, NULL);

  tg_widget_set_accessible_name (toggle, _ ("Run this check"));
  tg_plan_row_append (tg_plan_add_text_row (list, _ ("Run this check")), toggle);
  tab->why_off =
      gtk_widget_get_first_child (tg_plan_add_row (list, tab->editor, tab->check->id, "off", NULL));
  gtk_entry_set_placeholder_text (GTK_ENTRY (tab->why_off), _ ("To turn it off, give a reason"));
  show_why_off (tab, !runs);
  g_signal_connect (toggle, "notify::active", G_CALLBACK (on_switched), tab);
}

static void
add_summary (const Tab *tab)
{
  const TgCheck *check = tab->check;
  const TgSnapshot *snapshot = tg_session_get_snapshot (tg_plan_editor_get_session (tab->editor));
  const TgCheckResult *result = tg_results_get_check (tg_snapshot_get_results (snapshot), check);
  GtkBox *box = tg_box_add_box (tab->detail, GTK_ORIENTATION_VERTICAL, 6, NULL);
  g_autofree char *use =
      g_strdup_printf ("%s · %s", check->use_case, _ (tg_use_cases_find (check->use_case)->title));
  g_autofree char *count = g_strdup_printf (
      ngettext ("%u finding", "%u findings", result->n_findings), result->n_findings);
  g_autofree char *now =
      g_strjoin (". ", result->n_findings > 0 ? count : tg_check_status_get_label (result->status),
                 tg_message_get_text (result->why), NULL);

  tg_box_add_label (box, _ (check->title), "title-3");
  tg_box_add_label (box, _ (check->description), NULL);
  tg_box_add_fact (box, _ ("Use case"), use, NULL);
  tg_box_add_fact (box, _ ("At present"), now, NULL);
}

static void
show_check (Tab *tab, const TgCheck *check)
{
  GtkListBox *list;

  tab->check = check;
  tg_box_clear (tab->detail);
  add_summary (tab);
  list = tg_plan_add_group (tab->detail, _ ("Review"), NULL);
  add_switch (tab, list);
  for (const TgPlanKey *key = tg_plan_get_review_keys (); key->key != NULL; key++)
    if (!g_str_equal (key->key, "off"))
      tg_plan_add_row (list, tab->editor, check->id, key->key, NULL);

  if (check->settings == NULL)
    return;
  list = tg_plan_add_group (tab->detail, _ ("Thresholds"),
                            _ ("Leave a box empty to use the default, which it shows in grey."));
  for (const TgPlanKey *key = check->settings; key->key != NULL; key++)
    tg_plan_add_row (list, tab->editor, check->id, key->key, NULL);
}

static Tab *
get_tab (gpointer button)
{
  return g_object_get_data (button, "tab");
}

static const TgCheck *
get_check (gpointer button)
{
  return g_object_get_data (button, "check");
}

static void
show_row (GtkButton *button)
{
  const Tab *tab = get_tab (button);
  const TgCheck *check = get_check (button);
  const char *facts[] = { get_review (tab, check, "reviewer"),
                          get_review (tab, check, "frequency") };
  g_autoptr (GString) words = g_string_new (NULL);
  GtkBox *row;

  for (gsize i = 0; i < G_N_ELEMENTS (facts); i++)
    if (facts[i] != NULL)
      g_string_append_printf (words, "%s%s", words->len > 0 ? " · " : "", facts[i]);
  if (words->len == 0)
    g_string_printf (words, "%s", _ (tg_use_cases_find (check->use_case)->title));
  row = tg_name_row_new (_ (check->title), words->str);
  if (get_review (tab, check, "off") != NULL)
    g_object_set (tg_box_add_label (row, _ ("Off"), "waiting"), "wrap", FALSE, "valign",
                  GTK_ALIGN_CENTER, NULL);
  gtk_button_set_child (button, GTK_WIDGET (row));
}

static void
on_edited (GtkButton *button)
{
  if (get_check (button) == get_tab (button)->check)
    show_row (button);
}

static void
mark_row (GtkWidget *button)
{
  (get_check (button) == get_tab (button)->check ? gtk_widget_add_css_class
                                                 : gtk_widget_remove_css_class) (button, "marked");
}

static void
on_row_clicked (GtkButton *button)
{
  GtkWidget *view = gtk_widget_get_ancestor (GTK_WIDGET (button), GTK_TYPE_LIST_VIEW);

  show_check (get_tab (button), get_check (button));
  for (GtkWidget *row = gtk_widget_get_first_child (view); row != NULL;
       row = gtk_widget_get_next_sibling (row))
    if (GTK_IS_BUTTON (gtk_widget_get_first_child (row)))
      mark_row (gtk_widget_get_first_child (row));
  gtk_widget_activate_action (GTK_WIDGET (button), "split.show-detail", NULL);
}

static GtkWidget *
make_check_row (gpointer tab, const char *id)
{
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "css-classes", (const char *[]){ "flat", "line", NULL }, NULL);

  g_object_set_data (G_OBJECT (button), "tab", tab);
  g_object_set_data (G_OBJECT (button), "check", (gpointer) tg_checks_find (id));
  g_signal_connect (button, "clicked", G_CALLBACK (on_row_clicked), NULL);
  g_signal_connect_object (((Tab *) tab)->editor, "edited", G_CALLBACK (on_edited), button,
                           G_CONNECT_SWAPPED);
  show_row (GTK_BUTTON (button));
  mark_row (button);
  return button;
}

GtkWidget *
tg_plan_checks_tab_new (TgPlanEditor *editor)
{
  TgNameList *list = g_object_new (TG_TYPE_NAME_LIST, NULL);
  Tab *tab = g_new0 (Tab, 1);
  GtkWidget *split =
      g_object_new (TG_TYPE_SPLIT_VIEW, "list", list, "detail", tg_plan_column_new (&tab->detail),
                    "list-width", LIST_WIDTH, "detail-width", 480, "detail-share", 0.64, NULL);

  tab->editor = editor;
  g_object_set_data_full (G_OBJECT (split), "tab", tab, g_free);
  gtk_widget_set_css_classes (GTK_WIDGET (list),
                              (const char *[]){ "plan-column", "of-buttons", NULL });
  show_check (tab, tg_checks_get (0));

  tg_name_list_set_up (list, _ ("Search checks"), make_check_row, NULL, tab);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      const TgCheck *check = tg_checks_get (i);
      g_autofree char *words =
          g_strjoin (" ", _ (check->title), check->use_case, _ (check->description), NULL);

      tg_name_list_add (list, check->id, words);
    }
  tg_name_list_refresh (list);
  return split;
}
