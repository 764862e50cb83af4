/* A control writes whatever is typed, and marks it if it is wrong. The page names the fault and
 * holds the review back, so a half-typed value is never lost or silently ignored. */
#include "app/pages/plan/tg-plan-controls.h"

#include "app/pages/plan/tg-name-list.h"
#include "app/pages/plan/tg-plan-picker.h"
#include "app/widgets/tg-date-picker.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

/* Lives as long as the widget that it was made for. */
typedef struct
{
  TgPlanEditor *editor; /* Borrowed: GTK may keep a removed widget, which must not keep the case. */
  char *section;
  char *key;
  const TgPlanKey *known;
  GtkEditable *entries[2];
} Setting;

static void
free_setting (gpointer data)
{
  Setting *setting = data;

  g_free (setting->section);
  g_free (setting->key);
  g_free (setting);
}

static Setting *
attach_setting (gpointer widget, TgPlanEditor *editor, const char *section, const char *key)
{
  Setting *setting = g_new (Setting, 1);

  *setting = (Setting){ editor, g_strdup (section), g_strdup (key),
                        .known = tg_plan_find_key (section, key) };
  g_object_set_data_full (widget, "setting", setting, free_setting);
  return setting;
}

static const char *
get_value (const Setting *setting)
{
  return tg_plan_editor_get (setting->editor, setting->section, setting->key);
}

static void
mark_fault (const Setting *setting)
{
  const char *value = get_value (setting);
  const gboolean is_valid = value == NULL || tg_plan_key_validate (setting->known, value, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (setting->entries) && setting->entries[i] != NULL; i++)
    (is_valid ? gtk_widget_remove_css_class
              : gtk_widget_add_css_class) (GTK_WIDGET (setting->entries[i]), "error");
}

static void
on_typed (Setting *setting)
{
  g_autofree char *value = g_strjoin (
      ";", gtk_editable_get_text (setting->entries[0]),
      setting->entries[1] != NULL ? gtk_editable_get_text (setting->entries[1]) : NULL, NULL);

  tg_plan_editor_set (setting->editor, setting->section, setting->key,
                      setting->entries[1] != NULL && g_str_equal (value, ";") ? NULL : value);
  mark_fault (setting);
}

static void
add_word (GtkBox *box, const char *word)
{
  gtk_label_set_wrap (GTK_LABEL (tg_box_add_label (box, word, "dim-label")), FALSE);
}

static GtkEditable *
add_entry (GtkBox *box, Setting *setting, const char *text, const char *hint, int width)
{
  GtkWidget *entry = g_object_new (
      GTK_TYPE_ENTRY, "text", text != NULL ? text : "", "placeholder-text", hint, "width-chars",
      width, "max-width-chars", width, "xalign", width < 10 ? 1.0 : 0.0, NULL);

  g_signal_connect_swapped (entry, "changed", G_CALLBACK (on_typed), setting);
  gtk_box_append (box, entry);
  return GTK_EDITABLE (entry);
}

static void
add_pair (GtkBox *box, Setting *setting, const char *title)
{
  const gboolean is_window = setting->known->type == TG_PLAN_WINDOW;
  g_auto (GStrv) parts =
      g_strsplit (get_value (setting) != NULL ? get_value (setting) : ";", ";", 2);
  g_auto (GStrv) hints =
      g_strsplit (setting->known->fallback != NULL ? setting->known->fallback : ";", ";", 2);

  add_word (box, is_window ? _ ("Day") : _ ("From"));
  setting->entries[0] = add_entry (box, setting, g_strstrip (parts[0]), hints[0], 5);
  add_word (box, is_window ? "±" : _ ("to"));
  setting->entries[1] =
      add_entry (box, setting, parts[1] != NULL ? g_strstrip (parts[1]) : NULL, hints[1], 5);
  g_autofree char *first_name =
      g_strdup_printf (is_window ? _ ("%s, day") : _ ("%s, least"), title);
  g_autofree char *second_name =
      g_strdup_printf (is_window ? _ ("%s, window") : _ ("%s, most"), title);

  tg_widget_set_accessible_name (setting->entries[0], first_name);
  tg_widget_set_accessible_name (setting->entries[1], second_name);
}

static void
add_single (GtkBox *box, Setting *setting, const char *title)
{
  const TgPlanKey *known = setting->known;
  const gboolean is_number = known->type == TG_PLAN_INTEGER || known->type == TG_PLAN_DECIMAL;

  setting->entries[0] = add_entry (box, setting, get_value (setting),
                                   known->type == TG_PLAN_TIME ? _ ("YYYY-MM-DD") : known->fallback,
                                   is_number ? 7 : 26);
  tg_widget_set_accessible_name (setting->entries[0], title);
  if (known->type == TG_PLAN_TIME)
    gtk_box_append (box, tg_date_picker_new (GTK_EDITABLE (setting->entries[0])));
}

static void
on_chosen (GtkDropDown *choice, GParamSpec *property, Setting *setting)
{
  g_auto (GStrv) choices = tg_plan_split_list (setting->known->choices);
  const guint selected = gtk_drop_down_get_selected (choice);

  tg_plan_editor_set (setting->editor, setting->section, setting->key,
                      selected > 0 ? choices[selected - 1] : NULL);
}

static void
add_choice (GtkBox *box, Setting *setting, const char *title)
{
  g_auto (GStrv) choices = tg_plan_split_list (setting->known->choices);
  g_autofree char *unset = setting->known->fallback != NULL
                               ? g_strdup_printf (_ ("Default (%s)"), setting->known->fallback)
                               : g_strdup (_ ("Not set"));
  GtkStringList *labels = gtk_string_list_new ((const char *[]){ unset, NULL });
  GtkWidget *choice = gtk_drop_down_new (G_LIST_MODEL (labels), NULL);

  for (guint i = 0; choices[i] != NULL; i++)
    {
      gtk_string_list_take (labels, tg_plan_editor_dup_words (setting->editor, setting->section,
                                                              setting->key, choices[i]));
      if (g_strcmp0 (choices[i], get_value (setting)) == 0)
        gtk_drop_down_set_selected (GTK_DROP_DOWN (choice), i + 1);
    }
  tg_widget_set_accessible_name (choice, title);
  g_signal_connect (choice, "notify::selected", G_CALLBACK (on_chosen), setting);
  gtk_box_append (box, choice);
}

static void
on_pick_clicked (GtkWidget *button, const Setting *setting)
{
  tg_plan_picker_show (button, setting->editor, setting->section, setting->key);
}

static void
show_zone (GtkBox *box)
{
  const char *zone = get_value (g_object_get_data (G_OBJECT (box), "setting"));

  gtk_button_set_label (GTK_BUTTON (gtk_widget_get_first_child (GTK_WIDGET (box))),
                        zone != NULL ? zone : _ ("Choose…"));
}

static void
add_pick_button (GtkBox *box, Setting *setting, const char *title)
{
  GtkWidget *button = gtk_button_new_with_label (_ ("Choose…"));

  gtk_widget_set_tooltip_text (button, title);
  g_signal_connect (button, "clicked", G_CALLBACK (on_pick_clicked), setting);
  gtk_box_append (box, button);
  if (setting->known->type != TG_PLAN_ZONE)
    return;
  g_signal_connect_object (setting->editor, "edited", G_CALLBACK (show_zone), box,
                           G_CONNECT_SWAPPED);
  show_zone (box);
}

GtkWidget *
tg_plan_control_new (TgPlanEditor *editor, const char *section, const char *key)
{
  GtkBox *box =
      g_object_new (GTK_TYPE_BOX, "spacing", 8, "valign", GTK_ALIGN_CENTER, "hexpand", FALSE, NULL);
  Setting *setting = attach_setting (box, editor, section, key);
  const TgPlanType type = setting->known->type;
  g_autofree char *title = tg_plan_editor_dup_title (editor, section, key);

  if (tg_plan_key_is_list (setting->known) || type == TG_PLAN_ZONE)
    add_pick_button (box, setting, title);
  else if (type == TG_PLAN_WINDOW || type == TG_PLAN_RANGE)
    add_pair (box, setting, title);
  else if (type == TG_PLAN_CHOICE)
    add_choice (box, setting, title);
  else
    add_single (box, setting, title);
  if (setting->known->unit != NULL)
    add_word (box, _ (setting->known->unit));

  /* So that the limits of a list stand in columns, whatever their units. */
  if (setting->known->unit != NULL && setting->known->type == TG_PLAN_RANGE)
    gtk_label_set_width_chars (GTK_LABEL (gtk_widget_get_last_child (GTK_WIDGET (box))), 13);
  mark_fault (setting);
  return GTK_WIDGET (box);
}

static void
show_list (GtkLabel *label)
{
  const Setting *setting = g_object_get_data (G_OBJECT (label), "setting");
  const char *value = get_value (setting);
  const char *shown = value != NULL ? value : setting->known->fallback;
  g_autofree char *words =
      shown != NULL
          ? tg_plan_editor_dup_words (setting->editor, setting->section, setting->key, shown)
          : g_strdup (_ ("None"));
  g_autofree char *usual =
      value == NULL && shown != NULL ? g_strdup_printf (_ ("By default %s"), words) : NULL;

  gtk_label_set_text (label, usual != NULL ? usual : words);
  gtk_widget_set_css_classes (
      GTK_WIDGET (label),
      (const char *[]){ "caption", value != NULL ? "accent" : "dim-label", NULL });
}

GtkWidget *
tg_plan_add_row (GtkListBox *list, TgPlanEditor *editor, const char *section, const char *key,
                 const char *title)
{
  const TgPlanKey *known = tg_plan_find_key (section, key);
  GtkBox *texts = tg_plan_add_text_row (list, title != NULL ? title : _ (known->label));
  GtkWidget *control = tg_plan_control_new (editor, section, key);

  tg_plan_row_append (texts, control);
  if (tg_plan_key_is_list (known))
    {
      GtkWidget *label = tg_box_add_label (texts, NULL, NULL);

      attach_setting (label, editor, section, key);
      g_signal_connect_object (editor, "edited", G_CALLBACK (show_list), label, G_CONNECT_SWAPPED);
      show_list (GTK_LABEL (label));
    }
  return control;
}
