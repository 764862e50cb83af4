#include "import/mapping/tg-layouts.h"

#include "import/mapping/tg-mapping.h"

#include <gio/gio.h>

#define FOLDER "/org/trailglass/Trailglass/layouts/"

static char *
load_text (const char *name)
{
  g_autofree char *path = g_strconcat (FOLDER, name, NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, G_RESOURCE_LOOKUP_FLAGS_NONE, &error);

  if (bytes == NULL)
    g_error ("Cannot load a layout: %s", error->message);
  return g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

static GPtrArray *
load_rules (const char *name)
{
  g_autofree char *text = load_text (name);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgMapping) mapping = tg_mapping_parse_layouts (text, name, &error);

  if (mapping == NULL)
    g_error ("Cannot load a layout: %s", error->message);
  return g_ptr_array_ref (mapping->rules);
}

static void
read_reference_line (TgLayouts *self, const TgIniLine *line)
{
  TgReferenceLayout *layout;

  if (g_str_equal (line->section, "columns"))
    {
      if (line->key != NULL)
        tg_table_rule_read_line (self->reference_columns, "columns", line, NULL, NULL);
      return;
    }
  if (line->key == NULL)
    g_array_set_size (self->references, self->references->len + 1);
  layout = &g_array_index (self->references, TgReferenceLayout, self->references->len - 1);
  if (line->key == NULL)
    layout->kind = g_strdup (line->section);
  else if (g_str_equal (line->key, "requires"))
    layout->requires = g_strdupv (line->values);
  else if (g_str_equal (line->key, "excludes"))
    layout->excludes = g_strdupv (line->values);
  else
    layout->before_events = TRUE;
}

static void
load_references (TgLayouts *self)
{
  g_autofree char *text = load_text ("references.ini");
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) lines = tg_ini_parse (text, "references.ini", &error);

  if (lines == NULL)
    g_error ("Cannot load a layout: %s", error->message);
  self->reference_columns = tg_table_rule_new ("");
  self->references = g_array_new (FALSE, TRUE, sizeof (TgReferenceLayout));
  for (guint i = 0; i < lines->len; i++)
    read_reference_line (self, &g_array_index (lines, TgIniLine, i));
}

static void
load_vendors (TgLayouts *self)
{
  g_auto (GStrv) names =
      g_resources_enumerate_children (FOLDER "vendors", G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  self->vendors = g_ptr_array_new ();
  for (guint i = 0; names[i] != NULL; i++)
    {
      g_autofree char *name = g_strconcat ("vendors/", names[i], NULL);
      g_autoptr (GPtrArray) rules = load_rules (name);

      for (guint j = 0; j < rules->len; j++)
        g_ptr_array_add (self->vendors, tg_table_rule_ref (rules->pdata[j]));
    }
}

static void
add_spellings (TgLayouts *self, const TgTableRule *rule)
{
  for (guint i = 0; i < rule->column_names->len; i++)
    {
      const char *name = rule->column_names->pdata[i];

      g_hash_table_add (self->spellings, tg_text_fold_name (name));
      for (GStrv header = g_hash_table_lookup (rule->headers, name); *header != NULL; header++)
        g_hash_table_add (self->spellings, tg_text_fold_name (*header));
    }
}

static gpointer
load (gpointer unused)
{
  TgLayouts *self = g_new0 (TgLayouts, 1);
  g_autoptr (GPtrArray) rules = load_rules ("common.ini");

  self->common = tg_table_rule_ref (rules->pdata[0]);
  self->loose = tg_table_rule_ref (rules->pdata[1]);
  self->hints = tg_table_rule_ref (rules->pdata[2]);
  load_vendors (self);
  load_references (self);

  self->spellings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  add_spellings (self, self->common);
  add_spellings (self, self->reference_columns);
  for (guint i = 0; i < self->vendors->len; i++)
    add_spellings (self, self->vendors->pdata[i]);
  return self;
}

const TgLayouts *
tg_layouts_get (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, load, NULL);
}

const TgTableRule *
tg_layouts_find_vendor (const char *name)
{
  const GPtrArray *vendors = tg_layouts_get ()->vendors;

  for (guint i = 0; i < vendors->len; i++)
    if (g_str_equal (((const TgTableRule *) vendors->pdata[i])->name, name))
      return vendors->pdata[i];
  return NULL;
}

gboolean
tg_layouts_know_column (const char *name)
{
  const TgLayouts *layouts = tg_layouts_get ();

  /* Only a rule names these two, as each changes how the table is read. */
  return g_str_equal (name, "record_key") || g_str_equal (name, "change_log")
         || g_hash_table_contains (layouts->common->headers, name)
         || g_hash_table_contains (layouts->reference_columns->headers, name);
}

gboolean
tg_layouts_know_kind (const char *kind)
{
  const GArray *references = tg_layouts_get ()->references;

  for (guint i = 0; i < references->len; i++)
    if (g_str_equal (g_array_index (references, TgReferenceLayout, i).kind, kind))
      return TRUE;
  return g_str_equal (kind, TG_KIND_EVENTS) || g_str_equal (kind, TG_KIND_DATASET);
}
