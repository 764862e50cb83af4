/* The files, cases and identity that the self-test makes in its temporary folder. */
#include "case/deliveries/tg-case-import.h"
#include "case/review/tg-case-workflow.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "selftest/tg-selftest-private.h"

#include <glib/gstdio.h>

char *
tg_selftest_dup_path (const TgSelftestRun *run, const char *name)
{
  return g_build_filename (run->folder, name, NULL);
}

gboolean
tg_selftest_write (const TgSelftestRun *run, const char *name, GBytes *bytes, GError **error)
{
  g_autofree char *path = tg_selftest_dup_path (run, name);
  g_autofree char *parent = g_path_get_dirname (path);

  /* Evidence is read-only, so it can be replaced but not written to. */
  g_remove (path);
  return tg_durable_make_folder (parent, error)
         && g_file_set_contents_full (path, g_bytes_get_data (bytes, NULL),
                                      (gssize) g_bytes_get_size (bytes), G_FILE_SET_CONTENTS_NONE,
                                      0600, error);
}

gboolean
tg_selftest_unpack (const TgSelftestRun *run, const char *known_path, const char *name,
                    GError **error)
{
  g_autoptr (GBytes) bytes = tg_known_file_load (known_path);

  return tg_selftest_write (run, name, bytes, error);
}

TgCase *
tg_selftest_import (const TgSelftestRun *run, const char *name, const TgImportOptions *options,
                    GError **error)
{
  g_autofree char *path = tg_selftest_dup_path (run, name);
  g_autofree char *folder = g_strconcat (path, TG_CASE_SUFFIX, NULL);

  return tg_case_import_into (folder, (const char *const[]){ path, NULL }, options, NULL, NULL,
                              error);
}

TgCase *
tg_selftest_import_study (const TgSelftestRun *run, const char *name, GError **error)
{
  for (const char *const *file = tg_known_study_files; *file != NULL; file++)
    {
      g_autofree char *from = g_strconcat (TG_KNOWN_STUDY, *file, NULL);
      g_autofree char *to = g_build_filename (name, *file, NULL);

      if (!tg_selftest_unpack (run, from, to, error))
        return NULL;
    }
  return tg_selftest_import (run, name, NULL, error);
}

TgIdentity *
tg_selftest_unlock (const TgSelftestRun *run, const char *passphrase, GError **error)
{
  if (!tg_selftest_unpack (run, "signatures/selftest.identity", TG_SELFTEST_IDENTITY_FILE, error))
    return NULL;
  return tg_identity_unlock (TG_SELFTEST_ID, passphrase, error);
}

gboolean
tg_selftest_decide (TgCase *opened, const TgIdentity *signer, GError **error)
{
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);

  if (tg_queue_get_count (tg_snapshot_get_queue (shown)) == 0)
    return tg_fail (error, TG_ERROR_NOT_FOUND, _ ("The study gave no finding to decide."));
  return tg_case_decide (
      opened, shown,
      (const char *const[]){ tg_queue_get (tg_snapshot_get_queue (shown), 0)->finding->id, NULL },
      signer, TG_VERDICT_EXPLAINED, TG_SELFTEST_COMMENT, error);
}

void
tg_selftest_remove_folder (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *name; dir != NULL && (name = g_dir_read_name (dir)) != NULL;)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);

      if (g_remove (path) != 0)
        tg_selftest_remove_folder (path);
    }
  g_rmdir (folder);
}
