#include "case/entries/tg-import-entries.h"

#include "core/tg-digest.h"
#include "core/tg-json.h"

#define REPEATS_RECOGNISED "recognised"

static const char *const kind_names[TG_N_PACKAGE_KINDS] = {
  [TG_PACKAGE_FILE] = "file",
  [TG_PACKAGE_ARCHIVE] = "archive",
  [TG_PACKAGE_LINK] = "link",
};

static JsonObject *
describe_options (const TgImportOptions *options)
{
  g_autofree char *mapping =
      options->mapping != NULL ? tg_mapping_dup_text (options->mapping) : NULL;
  JsonObject *object = json_object_new ();

  tg_json_set_string (object, "timezone", options->timezone);
  tg_json_set_string (object, "date_order", tg_date_order_get_name (options->date_order));
  tg_json_set_string (object, "encoding", options->encoding);
  tg_json_set_string (object, "declared_encoding",
                      options->encoding != NULL && !options->encoding_yields ? "overridden" : NULL);
  tg_json_set_string (object, "missing", options->missing);
  tg_json_set_string (object, "snapshot", options->snapshot);
  tg_json_set_string (object, "subjects", options->subjects_per_site ? "per-site" : NULL);
  tg_json_set_string (object, "mapping", mapping);
  return object;
}

JsonObject *
tg_import_entry_describe (const GPtrArray *files, const TgImportOptions *options)
{
  JsonObject *body = json_object_new ();
  JsonArray *list = json_array_new ();

  for (guint i = 0; i < files->len; i++)
    {
      const TgPackageFile *file = g_ptr_array_index (files, i);
      JsonObject *object = json_object_new ();

      json_object_set_string_member (object, "path", file->path);
      json_object_set_string_member (object, "sha256", file->sha256);
      json_object_set_int_member (object, "size", (gint64) file->size);
      json_object_set_string_member (object, "kind", kind_names[file->kind]);
      if (file->n_verified > 0)
        {
          json_object_set_int_member (object, "verified", file->n_verified);
          json_object_set_int_member (object, "unlisted", file->n_unlisted);
        }
      json_array_add_object_element (list, object);
    }
  json_object_set_object_member (body, "options", describe_options (options));
  json_object_set_string_member (body, "repeats", REPEATS_RECOGNISED);
  json_object_set_array_member (body, "files", list);
  return body;
}

/* An option that this version would ignore must stop it instead. */
static gboolean
read_options (JsonObject *object, TgImportOptions *options)
{
  const char *mapping = tg_json_get_string (object, "mapping");
  g_autoptr (JsonObject) understood = NULL;

  options->timezone = g_strdup (tg_json_get_string (object, "timezone"));
  options->date_order = tg_date_order_parse (tg_json_get_string (object, "date_order"));
  options->encoding = g_strdup (tg_json_get_string (object, "encoding"));
  options->encoding_yields =
      options->encoding != NULL
      && g_strcmp0 (tg_json_get_string (object, "declared_encoding"), "overridden") != 0;
  options->missing = g_strdup (tg_json_get_string (object, "missing"));
  options->snapshot = g_strdup (tg_json_get_string (object, "snapshot"));
  options->subjects_per_site = g_strcmp0 (tg_json_get_string (object, "subjects"), "per-site") == 0;
  options->mapping = mapping != NULL ? tg_mapping_parse (mapping, "", NULL) : NULL;

  understood = describe_options (options);
  return object != NULL && json_object_get_size (understood) == json_object_get_size (object);
}

static TgPackageFile *
read_file (JsonNode *node)
{
  JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
  const char *path = tg_json_get_string (object, "path");
  const char *sha256 = tg_json_get_string (object, "sha256");
  const gint64 size = tg_json_get_int (object, "size", -1);
  const int kind =
      tg_strings_find (kind_names, TG_N_PACKAGE_KINDS, tg_json_get_string (object, "kind"));
  TgPackageFile *file;

  /* The hash becomes a file's name, so it must be nothing else. */
  if (path == NULL || !tg_log_is_hash (sha256) || size < 0 || kind < 0)
    return NULL;
  file = g_new (TgPackageFile, 1);
  *file = (TgPackageFile){ g_strdup (path),
                           g_strdup (sha256),
                           (guint64) size,
                           kind,
                           .n_verified = (guint) tg_json_get_int (object, "verified", 0),
                           .n_unlisted = (guint) tg_json_get_int (object, "unlisted", 0) };
  return file;
}

JsonObject *
tg_withdrawal_entry_describe (const GPtrArray *deliveries, const char *reason)
{
  JsonObject *body = json_object_new ();
  JsonArray *keys = json_array_new ();

  for (guint i = 0; i < deliveries->len; i++)
    json_array_add_string_element (keys, ((const TgDelivery *) deliveries->pdata[i])->key);
  json_object_set_string_member (body, "delivery",
                                 ((const TgDelivery *) deliveries->pdata[0])->name);
  json_object_set_array_member (body, "imports", keys);
  json_object_set_string_member (body, "reason", reason);
  return body;
}

char *
tg_import_entry_dup_key (JsonObject *body)
{
  g_autofree char *text = tg_json_to_line (body);

  return tg_digest_hex_of (text, strlen (text));
}

TgDelivery *
tg_delivery_new (JsonObject *body)
{
  JsonArray *list = tg_json_get_array (body, "files");
  g_autoptr (TgDelivery) self = g_new0 (TgDelivery, 1);

  self->key = tg_import_entry_dup_key (body);
  self->time = TG_TIME_NONE;
  self->files = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_package_file_free);
  self->plans = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  if (list == NULL || !read_options (tg_json_get_object (body, "options"), &self->options))
    return NULL;
  self->options.keeps_repeats =
      g_strcmp0 (tg_json_get_string (body, "repeats"), REPEATS_RECOGNISED) != 0;
  for (guint i = 0; i < json_array_get_length (list); i++)
    {
      TgPackageFile *file = read_file (json_array_get_element (list, i));
      const char *plan = tg_json_get_string (tg_json_get_object_at (list, i), "plan");

      if (file == NULL)
        return NULL;
      if (plan != NULL && (*plan != '\0' || !g_hash_table_contains (self->plans, file->sha256)))
        g_hash_table_insert (self->plans, file->sha256, g_strdup (plan));
      g_ptr_array_add (self->files, file);
    }
  return g_steal_pointer (&self);
}

void
tg_delivery_free (TgDelivery *self)
{
  g_free (self->key);
  g_free (self->name);
  g_free (self->withdrawn_because);
  tg_import_options_clear (&self->options);
  g_hash_table_unref (self->plans);
  g_ptr_array_unref (self->files);
  g_free (self);
}

gboolean
tg_delivery_names_plan (const TgDelivery *self, const TgPackageFile *file)
{
  const char *text = g_hash_table_lookup (self->plans, file->sha256);

  if (text == NULL || *text == '\0')
    return FALSE;
  for (guint i = 0; i < self->files->len; i++)
    {
      const TgPackageFile *other = self->files->pdata[i];
      g_autofree char *name = g_path_get_basename (other->path);

      if (other->size > 0 && g_ascii_strcasecmp (name, "plan.ini") == 0)
        return other == file;
    }
  return TRUE;
}

TgDeliveryTotals
tg_delivery_add_up (const TgDelivery *self, const TgTrail *trail)
{
  TgDeliveryTotals totals = { 0 };

  for (guint i = 0; self->withdrawn_because == NULL && i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      if (g_str_equal (source->import, self->key))
        totals = (TgDeliveryTotals){ totals.events + source->events,
                                     totals.duplicates + source->duplicates };
    }
  return totals;
}
