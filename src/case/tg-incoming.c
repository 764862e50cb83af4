/* Before any file moves, a list in incoming/ names those that the evidence lacks. Nothing else is
 * ever taken out of the evidence again. The list also marks the folder as ours, so it is made first
 * and removed last. */
#include "case/tg-incoming.h"

#include "case/evidence/tg-not-held.h"
#include "case/tg-case-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-stop.h"
#include "import/package/tg-evidence.h"
#include "store/tg-index.h"

#include <errno.h>
#include <glib/gstdio.h>

#define LIST_FILE "added-to-evidence"
#define LOCK_RETRY_USEC 20000

TgFolderLock *
tg_case_lock (const TgCase *self, const TgProgress *progress, GError **error)
{
  do
    {
      g_autoptr (GError) cause = NULL;
      TgFolderLock *lock = tg_folder_lock_new (self->folder, TG_LOCK_WRITE_IF_FREE, &cause);

      if (!g_error_matches (cause, TG_ERROR, TG_ERROR_BUSY))
        {
          if (cause != NULL)
            g_propagate_error (error, g_steal_pointer (&cause));
          return lock;
        }
      g_usleep (LOCK_RETRY_USEC);
    }
  while (tg_progress_step (progress, _ ("Waiting for another program that is changing the case"), 0,
                           error));
  return NULL;
}

static char *
dup_incoming_path (const TgCase *self, const char *name)
{
  return g_build_filename (self->folder, TG_INCOMING_FOLDER, name, NULL);
}

static char *
dup_evidence_path (const TgCase *self, const char *name)
{
  return g_build_filename (self->folder, TG_EVIDENCE_FOLDER, name, NULL);
}

static GStrv
list_names (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    g_strv_builder_add (names, name);
  return g_strv_builder_end (names);
}

static GStrv
read_list (const TgCase *self)
{
  g_autofree char *path = dup_incoming_path (self, LIST_FILE);
  gsize length;
  g_autofree char *text = tg_durable_read (path, &length);

  return g_strsplit (text != NULL ? text : "", "\n", -1);
}

gboolean
tg_incoming_begin (TgCase *self, GError **error)
{
  g_autofree char *incoming = dup_incoming_path (self, NULL);
  g_autofree char *list = dup_incoming_path (self, LIST_FILE);

  /* A folder left by an earlier attempt holds a list for recovery, so a stop must not remove it. */
  if (!g_file_test (incoming, G_FILE_TEST_EXISTS))
    tg_stop_set_unfinished_folder (incoming);
  return tg_durable_make_folder (incoming, error) && tg_durable_write_at (list, 0, "", error);
}

static gboolean
move_to_evidence (const TgCase *self, const char *sha256)
{
  g_autofree char *from = dup_incoming_path (self, sha256);
  g_autofree char *to = dup_evidence_path (self, sha256);

  return g_rename (from, to) == 0;
}

gboolean
tg_incoming_store (TgCase *self, GError **error)
{
  g_autofree char *incoming = dup_incoming_path (self, NULL);
  g_autofree char *list = dup_incoming_path (self, LIST_FILE);
  g_autofree char *evidence = dup_evidence_path (self, NULL);
  g_auto (GStrv) names = list_names (incoming);
  g_autoptr (GString) added = g_string_new (NULL);

  tg_stop_set_unfinished_folder (NULL);
  for (GStrv name = names; *name != NULL; name++)
    if (tg_log_is_hash (*name) && !tg_evidence_is_held (self->folder, *name))
      g_string_append_printf (added, "%s\n", *name);
  if (!tg_evidence_flush (incoming, error)
      || (added->len > 0 && !tg_durable_replace (list, added->str, error))
      || !tg_durable_make_folder (evidence, error))
    return FALSE;
  for (GStrv name = names; *name != NULL; name++)
    if (tg_log_is_hash (*name) && !move_to_evidence (self, *name))
      return tg_fail_in_file (error, TG_ERROR_STORAGE, evidence, NULL,
                              _ ("Check that the disk has room and that you may write there."),
                              _ ("Evidence could not be stored (%s)."), g_strerror (errno));
  tg_durable_flush_folder (evidence);
  return TRUE;
}

/* Leaves the evidence as the log describes it. A file that was not held until now is kept only if
 * @receives. FALSE if it must be tried again. */
static gboolean
settle_evidence (TgCase *self, gboolean receives)
{
  const gboolean has_log = self->log != NULL || tg_case_exists (self->folder);
  g_autoptr (TgManifest) manifest =
      has_log ? tg_case_read_manifest (self, NULL) : tg_manifest_new (NULL, NULL);
  g_autoptr (GHashTable) named = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree char *evidence = dup_evidence_path (self, NULL);
  g_autofree char *partial_log = tg_case_dup_path (self, TG_LOG_FOLDER TG_LOG_PARTIAL_SUFFIX);
  g_auto (GStrv) added = read_list (self);

  if (manifest == NULL)
    return FALSE;
  g_ptr_array_unref (tg_manifest_list_files (manifest, named));
  for (GStrv sha256 = added; *sha256 != NULL && tg_log_is_hash (*sha256); sha256++)
    {
      g_autofree char *path = dup_evidence_path (self, *sha256);

      if (!g_hash_table_contains (named, *sha256)
          || (!receives && tg_not_held_has_marker (self->folder, *sha256)))
        g_remove (path);
      else if (receives && !tg_evidence_is_held (self->folder, *sha256))
        move_to_evidence (self, *sha256);
    }
  if (!tg_not_held_drop_markers (self->folder, named))
    return FALSE;
  if (!has_log)
    {
      tg_remove_flat_folder (partial_log);
      g_rmdir (evidence);
    }
  return TRUE;
}

static void
remove_incoming (const TgCase *self)
{
  g_autofree char *incoming = dup_incoming_path (self, NULL);
  g_auto (GStrv) names = list_names (incoming);

  for (GStrv name = names; *name != NULL; name++)
    {
      g_autofree char *path = dup_incoming_path (self, *name);

      if (!g_str_equal (*name, LIST_FILE))
        g_remove (path);
    }
  tg_remove_flat_folder (incoming);
}

void
tg_incoming_end (TgCase *self, gboolean has_succeeded)
{
  tg_stop_set_unfinished_folder (NULL);
  if (has_succeeded ? tg_not_held_drop_markers (self->folder, NULL) : settle_evidence (self, FALSE))
    remove_incoming (self);
}

void
tg_incoming_recover (TgCase *self)
{
  g_autofree char *incoming = dup_incoming_path (self, NULL);
  g_autofree char *list = dup_incoming_path (self, LIST_FILE);

  /* In a folder that is no case, one of this name may be someone's own. */
  const gboolean is_ours = self->log != NULL || g_str_has_suffix (self->folder, TG_CASE_SUFFIX)
                           || g_file_test (list, G_FILE_TEST_EXISTS);

  if (g_file_test (incoming, G_FILE_TEST_IS_SYMLINK))
    {
      if (is_ours)
        g_remove (incoming);
    }
  else if (!is_ours)
    g_rmdir (incoming);
  else if (g_file_test (incoming, G_FILE_TEST_EXISTS) && settle_evidence (self, TRUE))
    remove_incoming (self);
}

void
tg_incoming_recover_if_idle (TgCase *self)
{
  g_autofree char *incoming = dup_incoming_path (self, NULL);
  g_autofree char *index_writer = tg_case_dup_path (self, TG_NEXT_INDEX_FILE);
  g_autoptr (TgFolderLock) lock = NULL;

  if (g_file_test (incoming, G_FILE_TEST_EXISTS) || tg_index_has_files (index_writer))
    lock = tg_folder_lock_new (self->folder, TG_LOCK_WRITE_IF_FREE, NULL);
  if (lock == NULL)
    return;
  tg_incoming_recover (self);
  tg_index_remove (index_writer);
}
