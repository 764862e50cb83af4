/* Opens a case, keeps its present snapshot and quotes evidence. */
#include "case/evidence/tg-case-reading.h"
#include "case/evidence/tg-not-held.h"
#include "case/snapshot/tg-analysis.h"
#include "case/tg-case-health.h"
#include "case/tg-case-private.h"
#include "case/tg-incoming.h"
#include "case/tg-index-writer.h"
#include "core/tg-array.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-stop.h"
#include "store/tg-index.h"

/* Two parts of three are enough, so that a case which lost one is still known for a case. */
gboolean
tg_case_exists (const char *folder)
{
  g_autofree char *log = g_build_filename (folder, TG_LOG_FOLDER, NULL);
  g_autofree char *evidence = g_build_filename (folder, TG_EVIDENCE_FOLDER, NULL);
  g_autofree char *index = g_build_filename (folder, TG_INDEX_FILE, NULL);
  const int n_parts = g_file_test (log, G_FILE_TEST_IS_DIR)
                      + g_file_test (evidence, G_FILE_TEST_IS_DIR)
                      + g_file_test (index, G_FILE_TEST_EXISTS);

  return n_parts >= 2;
}

gboolean
tg_case_check_exists (const char *folder, GError **error)
{
  return tg_case_exists (folder)
         || tg_fail_in_file (error, TG_ERROR_NOT_FOUND, folder, NULL,
                             _ ("Check the name, or import a package to create one."),
                             _ ("There is no case here."));
}

TgCase *
tg_case_new (const char *folder)
{
  TgCase *self = g_atomic_rc_box_new0 (TgCase);

  self->folder = tg_path_resolve (folder);
  tg_arrays_spill_to (self->folder, TG_ARRAY_ALLOWANCE);
  g_mutex_init (&self->change_mutex);
  g_mutex_init (&self->snapshot_mutex);
  return self;
}

TgCase *
tg_case_ref (TgCase *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_case (gpointer data)
{
  TgCase *self = data;

  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
  g_clear_pointer (&self->view, tg_snapshot_unref);
  g_clear_error (&self->logging_problem);
  g_free (self->missing_evidence);
  g_free (self->reader_id);
  g_free (self->reader_key);
  g_clear_pointer (&self->trail, tg_trail_unref);
  g_clear_pointer (&self->log, tg_log_free);
  g_mutex_clear (&self->snapshot_mutex);
  g_mutex_clear (&self->change_mutex);
  g_free (self->stamp);
  g_free (self->folder);
}

void
tg_case_unref (TgCase *self)
{
  g_atomic_rc_box_release_full (self, clear_case);
}

const char *
tg_case_get_folder (const TgCase *self)
{
  return self->folder;
}

char *
tg_case_dup_path (const TgCase *self, const char *name)
{
  return g_build_filename (self->folder, name, NULL);
}

TgSnapshot *
tg_case_dup_snapshot (TgCase *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->snapshot_mutex);

  return tg_snapshot_ref (self->view);
}

static TgSnapshot *
make_view (TgCase *self, TgSnapshot *whole, GError **error)
{
  TgSnapshot *view = tg_snapshot_make_view (whole, self->folder, self->reader_id, self->reader_key,
                                            self->view, error);

  /* The window needs the warnings at once, so find them here. Only the first reader's cost a pass
   * over the events. */
  if (view != NULL)
    tg_analysis_get_warnings (tg_snapshot_get_analysis (view));
  if (view != NULL && tg_snapshot_has_results (whole))
    tg_snapshot_run_checks (view, NULL, NULL);
  return view;
}

/* The last snapshots are freed outside the lock, for which the main thread may be waiting. */
gboolean
tg_case_publish (TgCase *self, const TgSnapshot *analysed, GError **error)
{
  g_autoptr (TgSnapshot) snapshot = tg_snapshot_with_log (analysed, self->log, error);
  TgSnapshot *view = snapshot != NULL ? make_view (self, snapshot, error) : NULL;
  G_GNUC_UNUSED g_autoptr (TgSnapshot) last_snapshot = view != NULL ? self->snapshot : NULL;
  G_GNUC_UNUSED g_autoptr (TgSnapshot) last_view = view != NULL ? self->view : NULL;

  if (view == NULL)
    return FALSE;
  tg_snapshot_keep_results (view);
  g_mutex_lock (&self->snapshot_mutex);
  self->snapshot = g_steal_pointer (&snapshot);
  self->view = view;
  g_mutex_unlock (&self->snapshot_mutex);
  return TRUE;
}

gboolean
tg_case_run_checks (TgCase *self, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) view = tg_case_dup_snapshot (self);

  return tg_snapshot_run_checks (view, progress, error);
}

/* The checks run outside the lock, so that signing out need not wait for them. */
GMutexLocker *
tg_case_lock_checked (TgCase *self, const TgProgress *progress, GError **error)
{
  if (!tg_case_run_checks (self, progress, error))
    return NULL;
  tg_stop_if_files_changed ();
  return g_mutex_locker_new (&self->change_mutex);
}

gboolean
tg_case_adopt (TgCase *self, TgTrail *trail, const TgManifest *manifest, const TgSnapshot *analysed,
               GError **error)
{
  tg_trail_ref (trail);
  g_clear_pointer (&self->trail, tg_trail_unref);
  self->trail = trail;
  g_free (self->stamp);
  self->stamp = tg_manifest_dup_stamp (manifest);
  tg_case_notice_missing_evidence (self, manifest);
  return tg_case_publish (self, analysed, error);
}

TgManifest *
tg_case_read_manifest (TgCase *self, GError **error)
{
  g_autofree char *log_folder = tg_case_dup_path (self, TG_LOG_FOLDER);
  g_autoptr (GPtrArray) entries = NULL;
  TgManifest *manifest;

  if (self->log != NULL && !tg_log_refresh (self->log, error))
    return NULL;
  if (self->log == NULL)
    self->log = tg_log_open (log_folder, error);
  if (self->log == NULL)
    return NULL;
  entries = tg_log_dup_entries (self->log);
  manifest = tg_manifest_new (entries, error);
  if (manifest != NULL)
    manifest->not_held = tg_not_held_list (self->folder);
  return manifest;
}

gboolean
tg_case_check_outside (const TgCase *self, const char *path, GError **error)
{
  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *resolved = tg_path_resolve (parent);
  g_autofree char *folder = g_strconcat (resolved, G_DIR_SEPARATOR_S, NULL);
  g_autofree char *own = g_strconcat (self->folder, G_DIR_SEPARATOR_S, NULL);

  return !g_str_has_prefix (folder, own)
         || tg_fail_in_file (error, TG_ERROR_INVALID, path, NULL, _ ("Choose another place."),
                             _ ("This is inside the case."));
}

TgTrail *
tg_case_recall_trail (TgCase *self, const TgManifest *manifest)
{
  g_autofree char *stamp = tg_manifest_dup_stamp (manifest);
  g_autofree char *path = tg_case_dup_path (self, TG_INDEX_FILE);
  g_autoptr (GError) error = NULL;
  TgTrail *trail;

  if (g_strcmp0 (stamp, self->stamp) == 0)
    return tg_trail_ref (self->trail);
  trail = tg_index_open (path, NULL, stamp, &error);
  if (g_error_matches (error, TG_ERROR, TG_ERROR_DAMAGED))
    tg_case_notice_damaged_index (self);
  return trail;
}

static TgTrail *
rebuild (TgCase *self, const TgManifest *manifest, const TgProgress *progress, GError **error)
{
  TgTrail *trail = tg_case_read_trail (self->folder, manifest, NULL, FALSE, progress, error);
  g_autoptr (TgFolderLock) lock = NULL;

  if (trail != NULL)
    lock = tg_folder_lock_new (self->folder, TG_LOCK_WRITE_IF_FREE, NULL);
  if (lock != NULL)
    tg_case_save_index (self, &trail, manifest);
  return trail;
}

gboolean
tg_case_load (TgCase *self, const TgProgress *progress, GError **error)
{
  g_autoptr (TgManifest) manifest = tg_case_read_manifest (self, error);
  g_autoptr (TgTrail) trail = NULL;
  g_autoptr (TgSnapshot) analysed = NULL;

  if (manifest == NULL || !tg_progress_step (progress, _ ("Opening the case"), -1, error))
    return FALSE;
  trail = tg_case_recall_trail (self, manifest);
  if (trail == NULL)
    trail = rebuild (self, manifest, progress, error);
  if (trail == NULL)
    return FALSE;
  analysed = self->snapshot != NULL && tg_snapshot_has_results (self->snapshot)
                 ? tg_snapshot_analyse (self->folder, self->log, trail, progress, error)
                 : tg_snapshot_new (self->folder, self->log, trail, error);
  return analysed != NULL && tg_case_adopt (self, trail, manifest, analysed, error);
}

TgCase *
tg_case_open_log (const char *folder, GError **error)
{
  g_autoptr (TgCase) self = tg_case_new (folder);
  g_autofree char *log_folder = tg_case_dup_path (self, TG_LOG_FOLDER);
  g_autoptr (GPtrArray) entries = NULL;

  if (tg_case_check_exists (folder, error))
    self->log = tg_log_open (log_folder, error);
  if (self->log == NULL)
    return NULL;
  entries = tg_log_dup_entries (self->log);
  if (!tg_entries_check_readable (entries, error))
    return NULL;
  tg_incoming_recover_if_idle (self);
  return g_steal_pointer (&self);
}

TgCase *
tg_case_open (const char *folder, const TgProgress *progress, GError **error)
{
  g_autoptr (TgCase) self = tg_case_open_log (folder, error);

  if (self == NULL || !tg_case_load (self, progress, error))
    return NULL;
  return g_steal_pointer (&self);
}

static char *
quote (TgCase *self, const TgSource *source, const TgLocation *location, GError **error)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (self->log);
  g_autoptr (TgManifest) manifest = tg_manifest_new (entries, error);
  const TgManifestItem *item;

  if (manifest == NULL)
    return NULL;
  item = g_hash_table_lookup (manifest->originals, source->sha256);
  if (item == NULL)
    {
      tg_fail (error, TG_ERROR_NOT_FOUND, _ ("The log does not list %s."), source->path);
      return NULL;
    }
  return tg_case_read_record (self->folder, item, source, location, error);
}

char *
tg_case_quote (TgCase *self, const TgSource *source, const TgLocation *location, GError **error)
{
  return tg_case_check_quotable (self, NULL, 0, error) ? quote (self, source, location, error)
                                                       : NULL;
}

char *
tg_case_quote_row (TgCase *self, const TgTrail *trail, TgRow row, GError **error)
{
  const TgLocation location = tg_trail_get_location (trail, row);

  return tg_case_check_quotable (self, trail, row, error)
             ? quote (self, tg_trail_get_row_source (trail, row), &location, error)
             : NULL;
}
