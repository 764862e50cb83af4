#include "app/pages/plan/tg-plan-picker.h"

#include "analysis/proposals/tg-zone-table.h"
#include "app/pages/plan/tg-name-list.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define TG_TYPE_PLAN_PICKER (tg_plan_picker_get_type ())
G_DECLARE_FINAL_TYPE (TgPlanPicker, tg_plan_picker, TG, PLAN_PICKER, AdwWindow)

/* The row that takes a zone away. */
#define NO_ZONE "-"

struct _TgPlanPicker
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  TgNameList *list;
  GtkLabel *hint;
  GtkWidget *done;

  TgPlanEditor *editor;
  TgCatalog *catalog; /* NULL for a list of free names. */
  TgCatalogKind kind;
  char *section;
  char *key;
  char *before; /* The value that Cancel puts back; may be NULL. */
  GStrv picked;
  GPtrArray *checks; /* The check buttons that exist. */
  gboolean is_syncing;
};

G_DEFINE_FINAL_TYPE (TgPlanPicker, tg_plan_picker, ADW_TYPE_WINDOW)

static const char *
get_name (gpointer widget)
{
  return g_object_get_data (widget, "name");
}

static const TgCatalogEntry *
find_entry (TgPlanPicker *self, const char *name)
{
  return self->catalog != NULL ? tg_catalog_find (self->catalog, self->kind, name) : NULL;
}

/* An entry that a pattern covers is ticked, and only the pattern can untick it. */
static void
sync_check (TgPlanPicker *self, GtkCheckButton *check)
{
  const TgCatalogEntry *entry = find_entry (self, get_name (check));
  const gboolean is_listed = g_strv_contains ((const char *const *) self->picked, get_name (check));
  GtkLabel *note = g_object_get_data (G_OBJECT (check), "note");
  g_autofree char *through = NULL;

  for (GStrv pattern = self->picked;
       entry != NULL && !is_listed && through == NULL && *pattern != NULL; pattern++)
    if (tg_catalog_entry_matches (entry, self->kind, *pattern))
      through = g_strdup_printf (_ ("through %s"), *pattern);
  self->is_syncing = TRUE;
  g_object_set (check, "active", is_listed || through != NULL, "sensitive", through == NULL, NULL);
  self->is_syncing = FALSE;
  gtk_label_set_text (note, through != NULL ? through : "");
}

static void
read_picked (TgPlanPicker *self)
{
  const char *value = tg_plan_editor_get (self->editor, self->section, self->key);
  g_autofree char *words = NULL;

  g_strfreev (self->picked);
  self->picked = tg_plan_split_list (
      value != NULL ? value : tg_plan_find_key (self->section, self->key)->fallback);
  words = g_strdup_printf (ngettext ("%u picked", "%u picked", g_strv_length (self->picked)),
                           g_strv_length (self->picked));
  adw_window_title_set_subtitle (self->heading, words);
}

static void
show_picked (TgPlanPicker *self)
{
  read_picked (self);
  for (guint i = 0; i < self->checks->len; i++)
    sync_check (self, self->checks->pdata[i]);
}

static void
save_picked (gpointer self, GVariantBuilder *values)
{
  g_variant_builder_add (
      values, "v", g_variant_new_take_string (g_strjoinv (";", TG_PLAN_PICKER (self)->picked)));
}

static void
load_picked (gpointer form, GVariant *values)
{
  TgPlanPicker *self = form;
  g_autoptr (GVariant) value = tg_draft_dup_value (values, 0);
  const char *picked = g_variant_get_string (value, NULL);
  const char *fallback = tg_plan_find_key (self->section, self->key)->fallback;
  const gboolean is_unset =
      self->before == NULL && g_str_equal (picked, fallback != NULL ? fallback : "");

  tg_plan_editor_set (self->editor, self->section, self->key, is_unset ? NULL : picked);
  show_picked (self);
}

static void
finish (GtkWidget *widget, const char *action, GVariant *target)
{
  tg_dialog_drop_draft (GTK_WINDOW (widget));
  gtk_window_destroy (GTK_WINDOW (widget));
}

static gboolean
tg_plan_picker_close_request (GtkWindow *window)
{
  TgPlanPicker *self = TG_PLAN_PICKER (window);

  tg_plan_editor_set (self->editor, self->section, self->key, self->before);
  return GTK_WINDOW_CLASS (tg_plan_picker_parent_class)->close_request (window);
}

static void
on_toggled (TgPlanPicker *self, GtkCheckButton *check)
{
  g_autofree char *shown = g_strjoinv (";", self->picked);

  if (self->is_syncing)
    return;

  /* A default that is shown as picked must stay so beside the first real pick. */
  if (tg_plan_editor_get (self->editor, self->section, self->key) == NULL)
    tg_plan_editor_set (self->editor, self->section, self->key, shown);
  tg_plan_editor_set_listed (self->editor, self->section, self->key, get_name (check),
                             gtk_check_button_get_active (check));
  tg_name_list_add (self->list, get_name (check), NULL);
  show_picked (self);
}

static char *
dup_subtitle (TgPlanPicker *self, const char *name, gboolean has_label)
{
  const TgCatalogEntry *entry = find_entry (self, name);
  const guint count =
      self->catalog != NULL ? tg_catalog_count_matches (self->catalog, self->kind, name) : 0;
  g_autofree char *events = entry != NULL ? tg_text_format_count (entry->n_events) : NULL;
  GString *words = g_string_new (NULL);

  if (has_label)
    g_string_append_printf (words, "%s · ", name);
  if (entry != NULL && entry->form != NULL && entry->form->label != entry->form->own)
    g_string_append_printf (words, "%s · ", entry->form->label);
  if (entry != NULL)
    g_string_append_printf (words, ngettext ("%s event", "%s events", entry->n_events), events);
  else if (count > 0)
    g_string_append_printf (words, _ ("Matches %u in this study"), count);
  else if (self->catalog != NULL)
    g_string_append (words, _ ("Matches nothing in this study"));
  return g_string_free (words, FALSE);
}

static void
forget_check (TgPlanPicker *self, GtkWidget *check)
{
  g_ptr_array_remove_fast (self->checks, check);
}

static GtkWidget *
make_entry_row (gpointer owner, const char *name)
{
  TgPlanPicker *self = owner;
  g_autofree char *label =
      tg_plan_editor_dup_label (self->editor, tg_plan_find_key (self->section, self->key), name);
  g_autofree char *subtitle = dup_subtitle (self, name, label != NULL);
  GtkBox *row = tg_name_row_new (label != NULL ? label : name, subtitle);
  GtkWidget *note = tg_box_add_label (row, NULL, "caption");
  GtkWidget *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "child", row, NULL);

  gtk_label_set_wrap (GTK_LABEL (note), FALSE);
  g_object_set_data_full (G_OBJECT (check), "name", g_strdup (name), g_free);
  g_object_set_data (G_OBJECT (check), "note", note);
  tg_widget_set_accessible_name (check, label != NULL ? label : name);
  sync_check (self, GTK_CHECK_BUTTON (check));
  g_ptr_array_add (self->checks, check);
  g_signal_connect_object (check, "destroy", G_CALLBACK (forget_check), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (check, "toggled", G_CALLBACK (on_toggled), self, G_CONNECT_SWAPPED);
  return check;
}

/* What is picked comes first, and each form's wildcard leads its items. */
static void
list_entries (TgPlanPicker *self)
{
  static const TgDraftForm picks = { save_picked, load_picked };
  const GPtrArray *entries =
      self->catalog != NULL ? tg_catalog_list (self->catalog, self->kind) : NULL;
  g_autofree char *subject = g_strjoin (".", self->section, self->key, NULL);

  read_picked (self);
  tg_dialog_keep_draft (GTK_WINDOW (self), subject, &picks, self);
  for (GStrv name = self->picked; *name != NULL; name++)
    tg_name_list_add (self->list, *name,
                      find_entry (self, *name) != NULL ? find_entry (self, *name)->label : NULL);
  for (guint i = 0; entries != NULL && i < entries->len; i++)
    {
      const TgCatalogEntry *entry = g_ptr_array_index (entries, i);
      const TgCatalogEntry *form = entry->form;
      g_autofree char *whole_form = form != NULL ? g_strconcat (form->key, ".*", NULL) : NULL;
      g_autofree char *words =
          g_strjoin (" ", entry->label, entry->name, form != NULL ? form->label : NULL, NULL);

      if (form != NULL)
        tg_name_list_add (self->list, whole_form, form->label);
      if (tg_plan_text_can_be_entry (entry->key))
        tg_name_list_add (self->list, entry->key, words);
    }
  tg_name_list_set_up (self->list,
                       self->catalog != NULL ? _ ("Search by name or label")
                                             : _ ("Search, or type a new name"),
                       make_entry_row, tg_plan_text_can_be_entry, self);
  gtk_label_set_text (
      self->hint,
      self->catalog != NULL && self->kind <= TG_CATALOG_FORMS
          ? _ ("To pick many at once, type a pattern: * stands for any text, as in IE.* or *SCORE.")
          : _ ("To add a name that is not listed, type it and tick it."));
}

static void
on_zone_clicked (TgPlanPicker *self, GtkButton *button)
{
  tg_plan_editor_set (self->editor, self->section, self->key,
                      g_str_equal (get_name (button), NO_ZONE) ? NULL : get_name (button));
  gtk_window_destroy (GTK_WINDOW (self));
}

static GtkWidget *
make_zone_row (gpointer owner, const char *name)
{
  const TgZone *zone = tg_zone_lookup (name, NULL);
  g_autoptr (GString) now = g_string_new (NULL);
  g_autofree char *offset = NULL;
  GtkBox *row = tg_name_row_new (zone != NULL ? name : _ ("None in the plan"), NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", row, "css-classes",
                                    (const char *[]){ "flat", "line", NULL }, NULL);

  tg_time_append_local (now, g_get_real_time (), zone);
  offset = g_strconcat (
      "UTC", g_str_has_suffix (now->str, "Z") ? "" : now->str + now->len - strlen ("+00:00"), NULL);
  if (zone != NULL)
    gtk_label_set_wrap (GTK_LABEL (tg_box_add_label (row, offset, "dim-label numeric")), FALSE);
  g_object_set_data_full (G_OBJECT (button), "name", g_strdup (name), g_free);
  g_signal_connect_object (button, "clicked", G_CALLBACK (on_zone_clicked), owner,
                           G_CONNECT_SWAPPED);
  return button;
}

static gboolean
is_zone (const char *name)
{
  return tg_zone_lookup (name, NULL) != NULL;
}

static void
add_zones (TgPlanPicker *self, const char *country)
{
  g_auto (GStrv) zones = tg_zone_table_dup_zones (country);

  for (GStrv zone = zones; *zone != NULL; zone++)
    if (is_zone (*zone))
      tg_name_list_add (self->list, *zone, NULL);
}

static void
list_zones (TgPlanPicker *self)
{
  const TgCatalogEntry *site = find_entry (self, self->key);
  g_autofree char *country =
      site != NULL && site->country != NULL ? tg_zone_table_dup_country_code (site->country) : NULL;

  tg_name_list_add (self->list, NO_ZONE, _ ("None in the plan"));
  if (country != NULL)
    add_zones (self, country);
  tg_name_list_add (self->list, "UTC", NULL);
  add_zones (self, NULL);
  tg_name_list_set_up (self->list, _ ("Search for a city in the same zone"), make_zone_row, is_zone,
                       self);
  gtk_label_set_text (
      self->hint,
      country != NULL
          ? _ (
              "The zones of the site's country come first. Each shows today's difference from UTC.")
          : _ ("Each zone shows today's difference from UTC. Summer time is allowed for."));
}

void
tg_plan_picker_show (GtkWidget *parent, TgPlanEditor *editor, const char *section, const char *key)
{
  const TgPlanKey *known = tg_plan_find_key (section, key);
  g_autofree char *title = tg_plan_editor_dup_title (editor, section, key);
  TgPlanPicker *self = g_object_new (TG_TYPE_PLAN_PICKER, "transient-for",
                                     gtk_widget_get_root (parent), "title", title, NULL);

  self->editor = g_object_ref (editor);
  self->section = g_strdup (section);
  self->key = g_strdup (key);
  self->before = g_strdup (tg_plan_editor_get (editor, section, key));
  gtk_widget_set_visible (self->done, known->type != TG_PLAN_ZONE);
  if (tg_catalog_kind_for_key (known, &self->kind))
    self->catalog = tg_catalog_ref (tg_plan_editor_get_catalog (editor));
  adw_window_title_set_title (self->heading, title);
  (known->type == TG_PLAN_ZONE ? list_zones : list_entries) (self);
  tg_name_list_refresh (self->list);
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_child_focus (GTK_WIDGET (self->list), GTK_DIR_TAB_FORWARD);
}

static void
tg_plan_picker_finalize (GObject *object)
{
  TgPlanPicker *self = TG_PLAN_PICKER (object);

  g_clear_object (&self->editor);
  g_clear_pointer (&self->catalog, tg_catalog_unref);
  g_ptr_array_unref (self->checks);
  g_strfreev (self->picked);
  g_free (self->section);
  g_free (self->key);
  g_free (self->before);
  G_OBJECT_CLASS (tg_plan_picker_parent_class)->finalize (object);
}

static void
tg_plan_picker_class_init (TgPlanPickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_plan_picker_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = tg_plan_picker_close_request;
  g_type_ensure (TG_TYPE_NAME_LIST);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/plan/picker.ui");
  gtk_widget_class_bind_template_child (widget_class, TgPlanPicker, heading);
  gtk_widget_class_bind_template_child (widget_class, TgPlanPicker, list);
  gtk_widget_class_bind_template_child (widget_class, TgPlanPicker, hint);
  gtk_widget_class_bind_template_child (widget_class, TgPlanPicker, done);
  gtk_widget_class_install_action (widget_class, "picker.done", NULL, finish);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_plan_picker_init (TgPlanPicker *self)
{
  self->checks = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
