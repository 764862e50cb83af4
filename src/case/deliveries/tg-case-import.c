/* An import copies its files aside, reads them and runs the checks, all without touching the case.
 * Only then do the files join the evidence, and its one log entry makes it count. */
#include "case/deliveries/tg-case-import.h"
#include "case/accounts/tg-case-access.h"
#include "case/blinding/tg-package-plans.h"
#include "case/deliveries/tg-new-findings.h"
#include "case/evidence/tg-case-reading.h"
#include "case/handover/tg-bag.h"
#include "case/handover/tg-seal.h"
#include "case/tg-case-private.h"
#include "case/tg-incoming.h"
#include "case/tg-index-writer.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-message.h"
#include "import/tg-reader.h"

#include <glib/gstdio.h>

typedef struct
{
  TgCase *owner;
  const TgProgress *progress;
  char *incoming;
  gboolean is_first;
  gboolean rereads; /* It changes how files that the case has are read. */
  GPtrArray *files;
  JsonObject *body;
  JsonObject *new_findings;
  TgManifest *manifest;
  TgTrail *base; /* The trail without this import, while that is at hand. */
  TgTrail *trail;
  TgSnapshot *analysed;
  TgImportResult result;
} Import;

static void
import_clear (Import *import)
{
  g_free (import->incoming);
  g_clear_pointer (&import->files, g_ptr_array_unref);
  g_clear_pointer (&import->new_findings, json_object_unref);
  g_clear_pointer (&import->body, json_object_unref);
  g_clear_pointer (&import->manifest, tg_manifest_free);
  g_clear_pointer (&import->analysed, tg_snapshot_unref);
  g_clear_pointer (&import->base, tg_trail_unref);
  g_clear_pointer (&import->trail, tg_trail_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Import, import_clear)

static gboolean
check_vacant (const char *folder, GError **error)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  return dir == NULL || g_dir_read_name (dir) == NULL
         || tg_fail_in_file (error, TG_ERROR_INVALID, folder, NULL,
                             _ ("Name the case first and then the files, or choose a new folder."),
                             _ ("This folder is not a case, and is not empty."));
}

static gboolean
read_earlier_imports (Import *import, GError **error)
{
  TgCase *owner = import->owner;

  tg_incoming_recover (owner);
  import->is_first = owner->log == NULL && !tg_case_exists (owner->folder);
  if (import->is_first && !check_vacant (owner->folder, error))
    return FALSE;
  import->manifest =
      import->is_first ? tg_manifest_new (NULL, error) : tg_case_read_manifest (owner, error);
  return import->manifest != NULL;
}

static gboolean
is_named_like_data (const char *path)
{
  static const char *const suffixes[] = { ".xml",      ".csv",    ".tsv", ".xpt", ".xlsx",
                                          ".sas7bdat", ".ndjson", ".zip", ".7z",  ".gz" };
  g_autofree char *lower = g_ascii_strdown (path, -1);

  for (gsize i = 0; i < G_N_ELEMENTS (suffixes); i++)
    if (g_str_has_suffix (lower, suffixes[i]))
      return TRUE;
  return FALSE;
}

static gboolean
fail_explained (const TgSource *source, const char *property, GError **error)
{
  return tg_fail (error, TG_ERROR_UNSUPPORTED, "%s: %s", source->path,
                  TG_WORDS (tg_source_get_property (source, property)));
}

/* Documents may be added to a case alone. They cannot begin one, nor pass for the data that their
 * names promise. */
static gboolean
check_something_was_read (const Import *import, const char *package, GError **error)
{
  const guint n_sources = tg_trail_get_n_sources (import->trail);
  const char *culprit = import->is_first ? package : NULL;
  const TgSource *spreadsheet = NULL;
  const TgSource *explained = NULL;
  gboolean is_empty = TRUE;

  if (import->result.n_known_files > 0)
    return TRUE;
  for (guint i = n_sources - import->result.n_sources; i < n_sources; i++)
    {
      const TgSource *source = tg_trail_get_source (import->trail, i);
      const gboolean is_attachment = g_str_equal (source->format, TG_FORMAT_ATTACHMENT);

      if (tg_reader_for_id (source->format) != NULL || g_str_equal (source->format, TG_FORMAT_COPY))
        return TRUE;
      if (is_attachment && is_named_like_data (source->path))
        {
          culprit = source->path;
          explained = NULL;
        }
      if (tg_source_get_property (source, "advice") != NULL)
        spreadsheet = source;
      if (tg_source_get_property (source, "explanation") != NULL
          && (culprit == package || culprit == source->path))
        explained = source;
      is_empty &= !is_attachment || source->size == 0;
    }
  if (spreadsheet != NULL)
    return fail_explained (spreadsheet, "advice", error);
  if (explained != NULL)
    return fail_explained (explained, "explanation", error);
  if (culprit != NULL && !is_empty)
    return tg_fail_in_file (error, TG_ERROR_UNSUPPORTED, culprit, NULL,
                            _ ("Ask for ODM XML, CSV, xlsx or SAS XPT."),
                            _ ("It holds nothing that Trailglass can read."));
  return culprit == NULL
         || tg_fail_in_file (
             error, TG_ERROR_UNSUPPORTED, culprit, NULL,
             _ ("Check that it is complete, and ask for ODM XML, CSV, xlsx or SAS XPT."),
             _ ("It is empty, or holds nothing that Trailglass can read."));
}

/* A trail that could not be read must not pass for a delivery without events. */
static gboolean
check_mapped (const Import *import, const TgImportOptions *options, GError **error)
{
  const guint n_sources = tg_trail_get_n_sources (import->trail);

  if (options->keeps_unmapped || import->result.events + import->result.duplicates > 0)
    return TRUE;
  for (guint i = n_sources - import->result.n_sources; i < n_sources; i++)
    {
      const TgSource *source = tg_trail_get_source (import->trail, i);

      if (g_strcmp0 (tg_source_get_property (source, TG_PROPERTY_MAPPING), TG_MAPPING_NEEDED) == 0)
        return tg_fail_in_file (
            error, TG_ERROR_NEEDS_MAPPING, source->path, NULL,
            _ ("“trailglass-cli mapping FILE” proposes a mapping: check it, and import with "
               "--mapping. Or open the file in the Trailglass window."),
            _ ("This looks like an audit trail, but its headers are not known."));
    }
  return TRUE;
}

static void
add_up_sources (const TgTrail *trail, TgImportResult *result)
{
  const guint n_sources = tg_trail_get_n_sources (trail);

  for (guint i = n_sources - result->n_sources; i < n_sources; i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      result->events += source->events;
      result->rows += source->rows;
      result->duplicates += source->duplicates;
      result->rejected += source->rejected;
    }
}

static gboolean
changes_anything (const Import *import)
{
  return import->result.n_sources > 0 || import->rereads;
}

static gboolean
read_files (Import *import, const TgImportOptions *options, GError **error)
{
  TgManifest *manifest = import->manifest;
  TgImportResult *result = &import->result;
  const guint n_items = manifest->items->len;
  const guint n_corrections = manifest->n_corrections;
  const guint n_alias_changes = manifest->n_alias_changes;
  const gsize history_length = manifest->history->len;
  g_autoptr (TgTrail) base = tg_case_recall_trail (import->owner, manifest);
  gboolean receives = FALSE; /* It brings files that were not held. */

  for (guint i = 0; manifest->not_held != NULL && i < import->files->len; i++)
    receives |= g_hash_table_remove (manifest->not_held,
                                     ((TgPackageFile *) import->files->pdata[i])->sha256);
  if (receives)
    g_clear_pointer (&base, tg_trail_unref);
  import->body = tg_import_entry_describe (import->files, options);
  if (!tg_package_plans_describe (import->body, import->files, import->incoming, options, error))
    return FALSE;
  if (!tg_manifest_add (manifest, TG_ENTRY_IMPORT, import->body))
    return tg_fail (error, TG_ERROR_INVALID, _ ("The mapping cannot be written to the log."));
  for (guint i = n_items; i < manifest->items->len; i++)
    ((TgManifestItem *) manifest->items->pdata[i])->options.schema = g_strdup (options->schema);
  result->n_sources = manifest->items->len - n_items;
  result->n_known_files = import->files->len - result->n_sources;
  result->n_corrected_files = manifest->n_corrections - n_corrections;
  import->rereads = result->n_corrected_files > 0 || manifest->n_alias_changes > n_alias_changes;

  /* With nothing to log, the manifest's stamp must stay the log's. */
  if (!changes_anything (import))
    g_string_truncate (manifest->history, history_length);

  if (base != NULL && !changes_anything (import))
    import->trail = tg_trail_ref (base);
  else
    import->trail =
        tg_case_read_trail (import->owner->folder, manifest, import->rereads ? NULL : base, TRUE,
                            import->progress, error);
  if (import->trail == NULL)
    return FALSE;
  import->base = g_steal_pointer (&base);
  add_up_sources (import->trail, result);
  return TRUE;
}

static gboolean
commit (const Import *import, GError **error)
{
  TgCase *owner = import->owner;
  g_autofree char *log_folder = tg_case_dup_path (owner, TG_LOG_FOLDER);

  if (!tg_incoming_store (owner, error))
    return FALSE;
  if (!import->is_first)
    return (import->new_findings == NULL
            || tg_log_append (owner->log, TG_ENTRY_FINDINGS_GAINED, import->new_findings, error))
           && (!changes_anything (import)
               || tg_log_append (owner->log, TG_ENTRY_IMPORT, import->body, error));
  g_chmod (owner->folder, 0700);
  owner->log =
      tg_log_create_with (log_folder, owner->reader_id, TG_ENTRY_IMPORT, import->body, error);
  return owner->log != NULL;
}

/* The earlier trail goes first, so that memory never holds it beside the checks. */
static gboolean
check_and_commit (Import *import, GError **error)
{
  TgCase *owner = import->owner;
  g_autofree char *next_index = g_build_filename (import->incoming, TG_NEXT_INDEX_FILE, NULL);
  g_autoptr (TgIndexWriter) index = NULL;
  g_autoptr (GHashTable) fired_before = NULL;
  const gboolean keeps_index = import->trail == import->base;

  if (tg_case_can_have_new_findings (owner, import->trail, import->result.n_sources))
    {
      fired_before = tg_case_list_firing (owner, import->base, import->progress, error);
      if (fired_before == NULL)
        return FALSE;
    }
  g_clear_pointer (&import->base, tg_trail_unref);

  if (!keeps_index)
    index = tg_index_writer_begin (next_index, &import->trail, import->manifest);
  import->analysed =
      tg_snapshot_analyse (owner->folder, owner->log, import->trail, import->progress, error);
  if (import->analysed != NULL && fired_before != NULL)
    import->new_findings =
        tg_case_describe_new_findings (owner, fired_before, import->analysed, error);
  if (import->analysed == NULL || (fired_before != NULL && import->new_findings == NULL)
      || !tg_progress_step (import->progress, _ ("Saving"), -1, error))
    return FALSE;

  if (!commit (import, error))
    return FALSE;
  if (index != NULL)
    tg_index_writer_adopt (index, owner);
  return TRUE;
}

static gboolean
run (Import *import, const char *const *paths, const TgImportOptions *options, GError **error)
{
  TgCase *owner = import->owner;

  if (!tg_incoming_begin (owner, error))
    return FALSE;
  import->files = tg_package_unpack (
      paths, import->incoming, owner->folder,
      &(TgArchiveOptions){ .password = options->password, .encoding = options->encoding },
      import->progress, error);
  if (import->files == NULL || !read_files (import, options, error)
      || !check_something_was_read (import, paths[0], error)
      || !tg_case_check_rules_used (import->trail, import->files, options, error)
      || !check_mapped (import, options, error) || !check_and_commit (import, error))
    return FALSE;
  return tg_case_adopt (owner, import->trail, import->manifest, import->analysed, error);
}

static gboolean
check_request (const char *const *paths, const TgImportOptions *options, GError **error)
{
  if (paths[0] == NULL)
    return tg_fail (error, TG_ERROR_INVALID, _ ("Choose a file, folder or archive to import."));
  for (const char *const *path = paths; *path != NULL; path++)
    if (tg_bag_recognize (*path))
      return tg_fail_in_file (error, TG_ERROR_INVALID, *path, NULL,
                              _ ("Open it by itself as a new case, or merge or cite it."),
                              _ ("This is a seal, not a delivery."));
  return options->timezone == NULL || tg_zone_lookup (options->timezone, error) != NULL;
}

gboolean
tg_case_import (TgCase *self, const char *const *paths, const TgImportOptions *options,
                const TgProgress *progress, TgImportResult *result, GError **error)
{
  static const TgImportOptions no_options;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->change_mutex);
  g_autoptr (TgFolderLock) lock = tg_case_lock (self, progress, error);
  g_auto (Import) import = { self, progress,
                             .incoming = tg_case_dup_path (self, TG_INCOMING_FOLDER) };
  gboolean imported;

  if (options == NULL)
    options = &no_options;
  if (lock == NULL || !check_request (paths, options, error)
      || !read_earlier_imports (&import, error)
      || !tg_case_authorise (self, TG_ACTION_IMPORT, error))
    return FALSE;

  imported = run (&import, paths, options, error);
  tg_incoming_end (self, imported);

  /* A restricted reader's columns wait for the lock. */
  g_clear_pointer (&lock, tg_folder_lock_free);
  if (imported)
    tg_snapshot_keep_results (self->view);
  if (imported && result != NULL)
    *result = import.result;
  return imported;
}

TgCase *
tg_case_create_as (const TgIdentity *creator, const char *folder, const char *const *paths,
                   const TgImportOptions *options, const TgProgress *progress,
                   TgImportResult *result, GError **error)
{
  const gboolean existed = g_file_test (folder, G_FILE_TEST_EXISTS);
  g_autoptr (TgCase) self = NULL;

  if (paths[0] != NULL && paths[1] == NULL && tg_bag_recognize (paths[0]))
    {
      self = tg_seal_open (paths[0], folder, progress, error);
      if (self != NULL && result != NULL)
        *result = (TgImportResult){ .is_seal = TRUE };
      return g_steal_pointer (&self);
    }
  if (existed && !g_file_test (folder, G_FILE_TEST_IS_DIR))
    {
      tg_fail_in_file (error, TG_ERROR_INVALID, folder, NULL,
                       _ ("Name the case first and then the files, or choose a new folder."),
                       _ ("This is a file, and a case is a folder."));
      return NULL;
    }
  if (!tg_durable_make_folder (folder, error))
    return NULL;

  self = tg_case_exists (folder) ? tg_case_open_log (folder, error) : tg_case_new (folder);
  if (self == NULL)
    return NULL;
  if (creator != NULL && self->log == NULL)
    {
      self->reader_id = g_strdup (tg_identity_get_id (creator));
      self->reader_key = g_strdup (tg_identity_get_public_key (creator));
    }
  if (tg_case_import (self, paths, options, progress, result, error))
    return g_steal_pointer (&self);
  if (!existed)
    g_rmdir (folder);
  return NULL;
}

TgCase *
tg_case_import_into (const char *folder, const char *const *paths, const TgImportOptions *options,
                     const TgProgress *progress, TgImportResult *result, GError **error)
{
  return tg_case_create_as (NULL, folder, paths, options, progress, result, error);
}
