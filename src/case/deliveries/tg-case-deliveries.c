#include "case/deliveries/tg-case-deliveries.h"

#include "case/accounts/tg-case-access.h"
#include "case/evidence/tg-case-reading.h"
#include "case/tg-case-private.h"
#include "case/tg-incoming.h"
#include "case/tg-index-writer.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

gboolean
tg_case_check_rules_used (const TgTrail *trail, const GPtrArray *files,
                          const TgImportOptions *options, GError **error)
{
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);

  if (options->mapping == NULL || options->mapping->rules->len == 0)
    return TRUE;
  for (guint i = 0; i < files->len; i++)
    g_hash_table_add (hashes, ((TgPackageFile *) files->pdata[i])->sha256);
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      if (g_hash_table_contains (hashes, source->sha256)
          && tg_source_get_property (source, TG_PROPERTY_RULE) != NULL)
        return TRUE;
    }
  return tg_fail (error, TG_ERROR_NEEDS_MAPPING,
                  _ ("The mapping fits none of the files. A table must have every header that the "
                     "mapping's [columns] name, and a name that its “files” allow."));
}

/* Nothing is logged unless the case can be read as the entry says. */
static gboolean
commit (TgCase *self, const TgManifest *manifest, TgTrail **trail, const char *type,
        JsonObject *body, const TgProgress *progress, GError **error)
{
  g_autofree char *next_index = tg_case_dup_path (self, TG_NEXT_INDEX_FILE);
  g_autoptr (TgIndexWriter) index = tg_index_writer_begin (next_index, trail, manifest);
  g_autoptr (TgSnapshot) analysed =
      tg_snapshot_analyse (self->folder, self->log, *trail, progress, error);

  if (analysed == NULL || !tg_progress_step (progress, _ ("Saving"), -1, error)
      || !tg_log_append (self->log, type, body, error))
    return FALSE;
  tg_index_writer_adopt (index, self);
  return tg_case_adopt (self, *trail, manifest, analysed, error);
}

static gboolean
is_called (const TgManifestItem *item, const char *name)
{
  const char *slash = strrchr (item->file->path, '/');

  return g_str_equal (item->file->path, name) || g_str_equal (item->file->sha256, name)
         || (slash != NULL && g_str_equal (slash + 1, name))
         || g_str_equal (item->delivery->name, name);
}

/* Adds the items that are read for all called @name, or for all if it is NULL. */
static gboolean
find_items (const TgManifest *manifest, const char *name, GPtrArray *items, GError **error)
{
  g_autoptr (GHashTable) found = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < manifest->items->len; i++)
    {
      const TgManifestItem *item = manifest->items->pdata[i];
      gpointer read = (gpointer) (item->original != NULL ? item->original : item);

      if ((name == NULL || is_called (item, name)) && g_hash_table_add (found, read))
        g_ptr_array_add (items, read);
    }
  return name == NULL || g_hash_table_size (found) > 0
         || tg_fail (error, TG_ERROR_NOT_FOUND,
                     _ ("The case has no file or delivery “%s”. Take the name from its sources."),
                     name);
}

static GPtrArray *
find_files (const TgManifest *manifest, const char *const *names, GError **error)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new ();

  for (guint i = 0; i == 0 || (names[0] != NULL && names[i] != NULL); i++)
    if (!find_items (manifest, names[i], items, error))
      return NULL;
  for (guint i = 0; i < items->len; i++)
    items->pdata[i] = (gpointer) ((const TgManifestItem *) items->pdata[i])->file;
  return g_steal_pointer (&items);
}

gboolean
tg_case_reread (TgCase *self, const char *const *names, const TgImportOptions *options,
                const TgProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (TgFolderLock) lock = tg_case_lock (self, progress, error);
  g_autoptr (TgManifest) manifest = lock != NULL ? tg_case_read_manifest (self, error) : NULL;
  g_autoptr (GPtrArray) files = manifest != NULL ? find_files (manifest, names, error) : NULL;
  g_autoptr (JsonObject) body = NULL;
  g_autoptr (TgTrail) trail = NULL;
  guint n_changes;

  if (files == NULL
      || !tg_case_authorise (self, options->mapping != NULL ? TG_ACTION_REMAP : TG_ACTION_IMPORT,
                             error))
    return FALSE;
  n_changes = manifest->n_corrections + manifest->n_alias_changes;
  body = tg_import_entry_describe (files, options);
  if (!tg_manifest_add (manifest, TG_ENTRY_REREAD, body)
      || manifest->n_corrections + manifest->n_alias_changes == n_changes)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("The files are read this way already, so nothing was changed."));
  trail = tg_case_read_trail (self->folder, manifest, NULL, FALSE, progress, error);
  return trail != NULL && tg_case_check_rules_used (trail, files, options, error)
         && commit (self, manifest, &trail, TG_ENTRY_REREAD, body, progress, error);
}

/* Its blinding stays when a plan goes, but the first release would lift it. */
static guint
count_plans (const TgTrail *trail)
{
  guint count = 0;

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    count += tg_source_get_property (tg_trail_get_source (trail, i), "plan") != NULL;
  return count;
}

gboolean
tg_case_withdraw (TgCase *self, const char *delivery, const char *reason,
                  const TgProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (TgFolderLock) lock = tg_case_lock (self, progress, error);
  g_autoptr (TgManifest) manifest = lock != NULL ? tg_case_read_manifest (self, error) : NULL;
  g_autoptr (GPtrArray) named = g_ptr_array_new ();
  g_autoptr (JsonObject) body = NULL;
  g_autoptr (TgTrail) trail = NULL;

  if (manifest == NULL || !tg_case_authorise (self, TG_ACTION_IMPORT, error))
    return FALSE;
  if (!g_utf8_validate (reason, -1, NULL) || tg_text_trim (tg_text (reason)).length == 0)
    return tg_fail (error, TG_ERROR_INVALID, _ ("Say why the delivery is withdrawn."));
  for (guint i = 0; i < manifest->deliveries->len; i++)
    {
      TgDelivery *other = manifest->deliveries->pdata[i];

      if (other->withdrawn_because == NULL && g_str_equal (other->name, delivery))
        g_ptr_array_add (named, other);
    }
  if (named->len == 0)
    return tg_fail (
        error, TG_ERROR_NOT_FOUND,
        _ ("The case has no delivery “%s” to withdraw. Take the name from its sources."), delivery);

  body = tg_withdrawal_entry_describe (named, reason);
  tg_manifest_add (manifest, TG_ENTRY_WITHDRAWAL, body);
  trail = tg_case_read_trail (self->folder, manifest, NULL, FALSE, progress, error);
  return trail != NULL
         && (count_plans (trail) == count_plans (self->trail)
             || tg_case_authorise (self, TG_ACTION_REMAP, error))
         && commit (self, manifest, &trail, TG_ENTRY_WITHDRAWAL, body, progress, error);
}

GPtrArray *
tg_case_sample_file (TgCase *self, const char *name, TgImportOptions *options, GError **error)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);
  g_autoptr (TgManifest) manifest = tg_manifest_new (entries, error);
  g_autoptr (GPtrArray) items = g_ptr_array_new ();
  const TgManifestItem *item;

  if (manifest == NULL || !tg_case_authorise (self, TG_ACTION_REMAP, error)
      || !find_items (manifest, name, items, error))
    return NULL;
  if (items->len > 1)
    {
      tg_fail (error, TG_ERROR_INVALID, _ ("“%s” names %u files. Give one's path or SHA-256."),
               name, items->len);
      return NULL;
    }
  item = items->pdata[0];
  tg_import_options_copy (&item->options, options);

  /* A new reading must ask about what it cannot tell. */
  options->was_accepted = FALSE;
  return tg_case_read_samples (self->folder, item, error);
}
