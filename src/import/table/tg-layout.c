/* Each known column takes the header that is earliest among its names; no header serves twice. */
#include "import/table/tg-layout.h"

#include <gio/gio.h>

#define COLUMNS_GROUP "columns"

struct _TgLayout
{
  char *kind;
  guint n_columns;
  char **names;
};

static GKeyFile *
load_layouts (const char *name)
{
  g_autofree char *path = g_strconcat ("/org/trailglass/Trailglass/layouts/", name, NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, G_RESOURCE_LOOKUP_FLAGS_NONE, &error);
  GKeyFile *file = g_key_file_new ();

  if (bytes == NULL || !g_key_file_load_from_bytes (file, bytes, G_KEY_FILE_NONE, &error))
    g_error ("Cannot load the layouts: %s", error->message);
  return file;
}

static gboolean
claim (TgLayout *self, const GPtrArray *headers, const char *name, const char *spelling)
{
  g_autofree char *folded = tg_text_fold_name (spelling);

  for (guint i = 0; i < self->n_columns; i++)
    if (self->names[i] == NULL && g_str_equal (headers->pdata[i], folded))
      {
        self->names[i] = g_strdup (name);
        return TRUE;
      }
  return FALSE;
}

static void
name_columns (TgLayout *self, GKeyFile *file, const GPtrArray *headers)
{
  g_auto (GStrv) names = g_key_file_get_keys (file, COLUMNS_GROUP, NULL, NULL);

  for (guint i = 0; names[i] != NULL; i++)
    {
      g_auto (GStrv) others =
          g_key_file_get_string_list (file, COLUMNS_GROUP, names[i], NULL, NULL);
      gboolean found = claim (self, headers, names[i], names[i]);

      for (guint j = 0; !found && others[j] != NULL; j++)
        found = claim (self, headers, names[i], others[j]);
    }
}

static gboolean
has_all (const TgLayout *self, const char *joined_names)
{
  g_auto (GStrv) names = g_strsplit (joined_names, "+", -1);

  for (guint i = 0; names[i] != NULL; i++)
    if (tg_layout_find (self, names[i]) < 0)
      return FALSE;
  return TRUE;
}

static gboolean
meets_any (const TgLayout *self, GKeyFile *file, const char *kind, const char *key)
{
  g_auto (GStrv) entries = g_key_file_get_string_list (file, kind, key, NULL, NULL);

  for (guint i = 0; entries != NULL && entries[i] != NULL; i++)
    if (has_all (self, entries[i]))
      return TRUE;
  return FALSE;
}

/* In Trailglass's own layout, any column but the first may be absent. */
static gboolean
is_own_layout (const TgLayout *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (self->names[i] == NULL)
      return FALSE;
  return tg_layout_find (self, "timestamp") == 0;
}

TgLayout *
tg_layout_new (const TgText *header, guint n_columns)
{
  g_autoptr (GKeyFile) file = load_layouts ("tables.ini");
  g_autoptr (GKeyFile) references = load_layouts ("references.ini");
  g_auto (GStrv) kinds = g_key_file_get_groups (references, NULL);
  gboolean has_events = FALSE;
  g_autoptr (GPtrArray) headers = g_ptr_array_new_with_free_func (g_free);
  TgLayout *self = g_new0 (TgLayout, 1);

  self->n_columns = n_columns;
  self->names = g_new0 (char *, n_columns);
  for (guint i = 0; i < n_columns; i++)
    {
      g_autofree char *text =
          header[i].length > 0 ? g_strndup (header[i].data, header[i].length) : NULL;

      g_ptr_array_add (headers, tg_text_fold_name (text != NULL ? text : ""));
    }
  name_columns (self, file, headers);
  name_columns (self, references, headers);
  has_events = meets_any (self, file, "events", "requires");
  for (guint i = 0; kinds[i] != NULL && self->kind == NULL; i++)
    if (meets_any (self, references, kinds[i], "requires")
        && !meets_any (self, references, kinds[i], "excludes")
        && (!has_events || g_key_file_get_boolean (references, kinds[i], "before-events", NULL)))
      self->kind = g_strdup (kinds[i]);
  if (self->kind == NULL && (has_events || is_own_layout (self)))
    self->kind = g_strdup ("events");
  return self;
}

void
tg_layout_free (TgLayout *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    g_free (self->names[i]);
  g_free (self->names);
  g_free (self->kind);
  g_free (self);
}

const char *
tg_layout_get_kind (const TgLayout *self)
{
  return self->kind;
}

int
tg_layout_find (const TgLayout *self, const char *name)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (g_strcmp0 (self->names[i], name) == 0)
      return (int) i;
  return -1;
}

const char *
tg_layout_get_name (const TgLayout *self, guint column)
{
  return self->names[column];
}
