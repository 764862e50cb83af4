/* Verifies a seal, and makes a case of one. */
#include "case/evidence/tg-not-held.h"
#include "case/handover/tg-bag.h"
#include "case/handover/tg-seal.h"
#include "case/tg-case-private.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-log-branches.h"
#include "log/tg-log-memory.h"
#include "log/tg-log-merge.h"

#include <errno.h>
#include <glib/gstdio.h>

static TgLogReport *
read_log (const TgBag *bag, const char *path)
{
  g_autoptr (GPtrArray) chains = tg_log_chains_new ();
  GHashTableIter iter;
  gpointer name, text;

  g_hash_table_iter_init (&iter, bag->texts);
  while (g_hash_table_iter_next (&iter, &name, &text))
    {
      TgLogChain *chain =
          g_str_has_prefix (name, TG_BAG_LOG)
              ? tg_log_chain_new_for_file (path, (const char *) name + strlen (TG_BAG_LOG))
              : NULL;

      if (chain == NULL)
        continue;
      tg_log_chain_parse (chain, (TgText){ ((GString *) text)->str, ((GString *) text)->len });
      g_ptr_array_add (chains, chain);
    }
  return tg_log_report_new (chains, path);
}

static void
add_problem (TgCaseReport *report, const char *path, const char *place, const char *problem)
{
  GError *error = NULL;

  tg_fail_in_file (&error, TG_ERROR_DAMAGED, path, place, _ ("Get another copy of the seal."), "%s",
                   problem);
  g_ptr_array_add (report->problems, error);
}

/* Whoever changed the bag could sign it again with a key of their own, but not as its log's. */
static void
find_sealing (TgCaseReport *report, const TgBag *bag, const char *path)
{
  for (guint i = 0; i < report->log->entries->len; i++)
    {
      const TgLogEntry *entry = report->log->entries->pdata[i];
      g_autofree char *comment = g_str_equal (entry->type, TG_ENTRY_SEALED)
                                         && g_strcmp0 (entry->public_key, bag->public_key) == 0
                                         && entry->public_key != NULL
                                     ? tg_seal_dup_trusted_comment (entry)
                                     : NULL;

      if (comment != NULL && g_str_equal (comment, bag->trusted_comment))
        report->sealing = entry;
    }
  if (report->sealing == NULL && report->problems->len == 0)
    add_problem (report, path, TG_BAG_SIGNATURE,
                 _ ("The seal is not signed by the person who sealed it in its log."));
}

static void
check_evidence (TgCaseReport *report, const TgBag *bag, const char *path)
{
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) files =
      report->manifest != NULL ? tg_manifest_list_files (report->manifest, hashes) : NULL;

  for (guint i = 0; files != NULL && i < files->len; i++)
    {
      const TgPackageFile *file = files->pdata[i];
      g_autofree char *name = g_strconcat (TG_BAG_EVIDENCE, file->sha256, NULL);
      const char *digest = g_hash_table_lookup (bag->digests, name);

      report->n_evidence_files += digest != NULL;
      report->n_not_held += digest == NULL;
      if (digest != NULL && !g_str_equal (digest, file->sha256))
        add_problem (report, path, name, _ ("This is not the evidence that the log names."));
    }
  if (report->n_not_held > 0)
    g_ptr_array_add (
        report->notes,
        g_strdup_printf (ngettext ("The seal has only the hash of %u file.",
                                   "The seal has only the hashes of %u files.", report->n_not_held),
                         report->n_not_held));
}

static gboolean
check_format (const TgBag *bag, const char *path, GError **error)
{
  const GString *info = g_hash_table_lookup (bag->texts, TG_BAG_INFO);
  const char *line = info != NULL ? strstr (info->str, "\n" TG_SEAL_FORMAT_LABEL) : NULL;

  return line == NULL || bag->problems->len > 0
         || g_ascii_strtoll (line + 1 + strlen (TG_SEAL_FORMAT_LABEL), NULL, 10) <= TG_SEAL_FORMAT
         || tg_fail_in_file (error, TG_ERROR_NEWER, path, NULL, _ ("Update Trailglass."),
                             _ ("A later version wrote this file."));
}

TgCaseReport *
tg_seal_read (const char *path, const char *evidence_folder, const TgProgress *progress,
              GError **error)
{
  g_autoptr (TgBag) bag = tg_bag_read (path, evidence_folder, progress, error);
  TgCaseReport *report;

  if (bag == NULL || !check_format (bag, path, error))
    return NULL;
  report = tg_case_report_new (read_log (bag, path));
  for (guint i = 0; i < bag->problems->len; i++)
    g_ptr_array_insert (report->problems, (int) i, g_error_copy (bag->problems->pdata[i]));
  for (guint i = 0; i < bag->litter->len; i++)
    g_ptr_array_add (report->notes,
                     g_strdup_printf (_ ("“%s” was added after sealing, as file managers do. It is "
                                         "no part of the seal, and was not read."),
                                      (const char *) bag->litter->pdata[i]));
  if (bag->public_key != NULL)
    find_sealing (report, bag, path);
  check_evidence (report, bag, path);
  return report;
}

static gboolean
mark_absent_evidence (const TgManifest *manifest, const char *folder, GError **error)
{
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) files = tg_manifest_list_files (manifest, hashes);

  for (guint i = 0; i < files->len; i++)
    if (!tg_not_held_mark (folder, ((const TgPackageFile *) files->pdata[i])->sha256, error))
      return FALSE;
  return TRUE;
}

/* A restored case is a new copy, even at the path of one that was lost. */
static gboolean
check_against_memory (TgLogReport *log, const char *folder, GError **error)
{
  g_autofree char *log_folder = g_build_filename (folder, TG_LOG_FOLDER, NULL);

  tg_log_memory_retire (log_folder, log->case_id);
  tg_log_memory_check (log_folder, log);
  return tg_log_report_check (log, error);
}

static gboolean
fail_to_restore (const char *folder, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_STORAGE, folder, NULL, _ ("Choose a new folder."),
                          _ ("The case could not be restored here (%s)."), g_strerror (errno));
}

static gboolean
restore_through (const char *partial, const char *path, const char *folder,
                 const TgProgress *progress, GError **error)
{
  g_autofree char *evidence = g_build_filename (partial, TG_EVIDENCE_FOLDER, NULL);
  g_autofree char *log = g_build_filename (partial, TG_LOG_FOLDER, NULL);
  g_autoptr (TgFolderLock) lock = tg_folder_lock_new (partial, TG_LOCK_WRITE_IF_FREE, error);
  g_autoptr (TgCaseReport) report = NULL;

  if (lock == NULL)
    return FALSE;

  /* What an interrupted attempt left. */
  tg_remove_flat_folder (evidence);
  tg_remove_flat_folder (log);
  if (tg_durable_make_folder (evidence, error) && tg_durable_make_folder (log, error))
    report = tg_seal_read (path, evidence, progress, error);
  tg_durable_flush_folder (evidence);
  if (report != NULL && tg_case_report_check (report, error)
      && mark_absent_evidence (report->manifest, partial, error)
      && tg_log_write_chains (log, NULL, report->log, error)
      && check_against_memory (report->log, folder, error)
      && (g_rename (partial, folder) == 0 || fail_to_restore (folder, error)))
    return TRUE;
  tg_remove_flat_folder (evidence);
  tg_remove_flat_folder (log);
  g_rmdir (partial);
  return FALSE;
}

gboolean
tg_seal_restore (const char *path, const char *folder, const TgProgress *progress, GError **error)
{
  g_autofree char *absolute = tg_path_resolve (folder);
  g_autofree char *parent = g_path_get_dirname (absolute);
  g_autofree char *name = g_path_get_basename (absolute);
  g_autoptr (GDir) dir = g_dir_open (absolute, 0, NULL);
  g_autofree char *real_parent = NULL;
  g_autofree char *target = NULL;
  g_autofree char *partial = NULL;

  if (dir != NULL ? g_dir_read_name (dir) != NULL : g_file_test (absolute, G_FILE_TEST_EXISTS))
    return tg_fail_in_file (error, TG_ERROR_INVALID, folder, NULL,
                            _ ("Choose a new folder, or merge the seal into the case."),
                            _ ("A seal is never restored over what is there."));
  if (!tg_durable_make_folder (parent, error))
    return FALSE;
  real_parent = tg_path_resolve (parent);
  target = g_build_filename (real_parent, name, NULL);
  partial = g_strconcat (real_parent, G_DIR_SEPARATOR_S ".", name, ".restoring", NULL);
  if (g_file_test (partial, G_FILE_TEST_IS_SYMLINK))
    g_remove (partial);
  if (!tg_durable_make_folder (partial, error)
      || !restore_through (partial, path, target, progress, error))
    return FALSE;
  tg_durable_flush_folder (real_parent);
  return TRUE;
}

gboolean
tg_seal_compare (const char *path, TgCaseReport *report, const TgProgress *progress, GError **error)
{
  g_autoptr (TgCaseReport) seal = tg_seal_read (path, NULL, progress, error);

  if (seal == NULL || !tg_case_report_check (seal, error))
    return FALSE;
  if (report->log->case_id != NULL && !g_str_equal (seal->log->case_id, report->log->case_id))
    return tg_fail_in_file (error, TG_ERROR_INVALID, path, NULL,
                            _ ("Choose another seal or folder."),
                            _ ("This is a seal of another case."));
  for (guint i = 0; i < seal->log->heads->len; i++)
    {
      const TgLogEntry *head = seal->log->heads->pdata[i];
      GError *problem = NULL;

      if (tg_log_chains_hold (report->log->chains, head))
        continue;
      tg_fail_in_file (&problem, TG_ERROR_DAMAGED, path, NULL,
                       _ ("Merge the seal into the case, or restore it to a new folder."),
                       _ ("The case lacks entry %lu of chain %s, which the seal has: it is behind, "
                          "or was cut short or rewritten."),
                       (gulong) head->sequence, head->chain);
      g_ptr_array_add (report->problems, problem);
    }
  return TRUE;
}

TgCase *
tg_seal_open (const char *path, const char *folder, const TgProgress *progress, GError **error)
{
  g_autofree char *log = g_build_filename (folder, TG_LOG_FOLDER, NULL);
  g_autoptr (TgCaseReport) report =
      tg_case_exists (folder) ? tg_case_report_new (tg_log_verify (log)) : NULL;

  if (report != NULL ? !tg_seal_compare (path, report, progress, error)
                           || !tg_case_report_check (report, error)
                     : !tg_seal_restore (path, folder, progress, error))
    return NULL;
  return tg_case_open (folder, progress, error);
}
