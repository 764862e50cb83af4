/* Writes and replays import entries. docs/cases.md gives their format, which is permanent. */
#include "case/tg-manifest.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"

static const char *const kind_names[TG_N_PACKAGE_KINDS] = {
  [TG_PACKAGE_FILE] = "file",
  [TG_PACKAGE_ARCHIVE] = "archive",
  [TG_PACKAGE_LINK] = "link",
};

static const char *const date_order_names[] = {
  [TG_DATE_ORDER_UNKNOWN] = NULL,
  [TG_DATE_ORDER_DMY] = "dmy",
  [TG_DATE_ORDER_MDY] = "mdy",
};

/* -1 if @name is not among @names. */
static int
find_name (const char *const *names, gsize n_names, const char *name)
{
  for (gsize i = 0; i < n_names; i++)
    if (g_strcmp0 (names[i], name) == 0)
      return (int) i;
  return -1;
}

static void
set_if_given (JsonObject *object, const char *name, const char *value)
{
  if (value != NULL)
    json_object_set_string_member (object, name, value);
}

static JsonObject *
describe_options (const TgImportOptions *options)
{
  JsonObject *object = json_object_new ();

  set_if_given (object, "timezone", options->timezone);
  set_if_given (object, "date_order", date_order_names[options->date_order]);
  set_if_given (object, "encoding", options->encoding);
  set_if_given (object, "snapshot", options->snapshot);
  set_if_given (object, "subjects", options->subjects_per_site ? "per-site" : NULL);
  return object;
}

JsonObject *
tg_manifest_describe_import (const GPtrArray *files, const TgImportOptions *options)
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
  json_object_set_array_member (body, "files", list);
  return body;
}

/* An option that this version would ignore must stop it instead. */
static gboolean
read_options (JsonObject *object, TgImportOptions *options)
{
  const int date_order = find_name (date_order_names, G_N_ELEMENTS (date_order_names),
                                    tg_json_get_string (object, "date_order"));
  g_autoptr (JsonObject) understood = NULL;

  options->timezone = g_strdup (tg_json_get_string (object, "timezone"));
  options->date_order = (TgDateOrder) MAX (date_order, 0);
  options->encoding = g_strdup (tg_json_get_string (object, "encoding"));
  options->snapshot = g_strdup (tg_json_get_string (object, "snapshot"));
  options->subjects_per_site = g_strcmp0 (tg_json_get_string (object, "subjects"), "per-site") == 0;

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
  const int kind = find_name (kind_names, TG_N_PACKAGE_KINDS, tg_json_get_string (object, "kind"));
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

static gboolean
correct_text (char **option, char *later)
{
  if (later == NULL || g_strcmp0 (*option, later) == 0)
    return FALSE;
  *option = later;
  return TRUE;
}

/* What a later import states replaces what an earlier one did; what it leaves out stays. */
static gboolean
correct_options (TgImportOptions *options, const TgImportOptions *later)
{
  gboolean changed = FALSE;

  changed |= correct_text (&options->timezone, later->timezone);
  changed |= correct_text (&options->encoding, later->encoding);
  if (later->date_order != TG_DATE_ORDER_UNKNOWN && later->date_order != options->date_order)
    {
      options->date_order = later->date_order;
      changed = TRUE;
    }
  changed |= later->subjects_per_site && !options->subjects_per_site;
  options->subjects_per_site |= later->subjects_per_site;
  return changed;
}

/* FALSE if the file was listed before: in this snapshot or, with a NULL @snapshot, in any. */
static gboolean
mark_listed (TgManifest *self, const TgPackageFile *file, const char *snapshot)
{
  return g_hash_table_add (self->listed,
                           g_strjoin ("\n", file->sha256, file->path, snapshot, NULL));
}

static void
add_item (TgManifest *self, const TgDelivery *delivery, const TgPackageFile *file)
{
  /* Empty files and links are alike only in having no bytes. */
  TgManifestItem *original =
      file->size > 0 ? g_hash_table_lookup (self->originals, file->sha256) : NULL;
  const gboolean is_new = mark_listed (self, file, delivery->options.snapshot);
  TgManifestItem *item;

  mark_listed (self, file, NULL);
  if (original != NULL && correct_options (&original->options, &delivery->options))
    self->n_corrections++;
  if (!is_new)
    return;

  item = g_new (TgManifestItem, 1);
  *item = (TgManifestItem){ delivery, file, delivery->options, original };
  g_ptr_array_add (self->items, item);
  if (!g_hash_table_contains (self->originals, file->sha256))
    g_hash_table_insert (self->originals, file->sha256, item);
}

gboolean
tg_manifest_add (TgManifest *self, JsonObject *body)
{
  JsonArray *list = tg_json_get_array (body, "files");
  g_autofree char *text = tg_json_to_line (body);
  TgDelivery *delivery = g_new0 (TgDelivery, 1);

  g_ptr_array_add (self->deliveries, delivery);
  delivery->key = tg_digest_hex_of (text, strlen (text));
  delivery->files = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_package_file_free);
  if (list == NULL || !read_options (tg_json_get_object (body, "options"), &delivery->options))
    return FALSE;

  for (guint i = 0; i < json_array_get_length (list); i++)
    {
      TgPackageFile *file = read_file (json_array_get_element (list, i));

      if (file == NULL)
        return FALSE;
      g_ptr_array_add (delivery->files, file);
      add_item (self, delivery, file);
    }
  return TRUE;
}

static void
free_delivery (gpointer data)
{
  TgDelivery *delivery = data;

  g_free (delivery->key);
  tg_import_options_clear (&delivery->options);
  g_ptr_array_unref (delivery->files);
  g_free (delivery);
}

TgManifest *
tg_manifest_new (const GPtrArray *entries, GError **error)
{
  g_autoptr (TgManifest) self = g_new0 (TgManifest, 1);

  self->deliveries = g_ptr_array_new_with_free_func (free_delivery);
  self->items = g_ptr_array_new_with_free_func (g_free);
  self->originals = g_hash_table_new (g_str_hash, g_str_equal);
  self->listed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; entries != NULL && i < entries->len; i++)
    {
      const TgLogEntry *entry = g_ptr_array_index (entries, i);

      if (g_str_equal (entry->type, TG_ENTRY_IMPORT) && !tg_manifest_add (self, entry->body))
        {
          tg_fail (error, TG_ERROR_NEWER,
                   _ ("Entry %lu of chain %s is an import that this version cannot read. Update "
                      "Trailglass."),
                   (gulong) entry->sequence, entry->chain);
          return NULL;
        }
    }
  return g_steal_pointer (&self);
}

void
tg_manifest_free (TgManifest *self)
{
  g_hash_table_unref (self->listed);
  g_hash_table_unref (self->originals);
  g_ptr_array_unref (self->items);
  g_ptr_array_unref (self->deliveries);
  g_free (self);
}

char *
tg_manifest_dup_stamp (const TgManifest *self)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();

  for (guint i = 0; i < self->deliveries->len; i++)
    tg_digest_add_string (digest, ((TgDelivery *) g_ptr_array_index (self->deliveries, i))->key);
  return tg_digest_finish_hex (digest);
}
