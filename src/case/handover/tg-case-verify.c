/* Adds authority, the evidence and the index to the log's own verification. */
#include "case/handover/tg-case-verify.h"

#include "case/evidence/tg-not-held.h"
#include "case/handover/tg-index-check.h"
#include "case/handover/tg-seal.h"
#include "case/review/tg-signature-cautions.h"
#include "case/tg-case-health.h"
#include "case/tg-case-private.h"
#include "core/tg-i18n.h"
#include "core/tg-litter.h"
#include "identity/tg-signature.h"
#include "import/package/tg-evidence.h"
#include "log/tg-entry-authority.h"

static gboolean
check_evidence (TgCaseReport *self, const char *evidence, const TgManifest *manifest,
                GHashTable *hashes, const TgProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) files = tg_manifest_list_files (manifest, hashes);

  for (guint i = 0; i < files->len; i++)
    {
      const TgPackageFile *file = g_ptr_array_index (files, i);
      GError *problem = NULL;

      if (!tg_manifest_holds (manifest, file))
        {
          self->n_not_held++;
          g_ptr_array_add (
              self->notes,
              g_strdup_printf (
                  _ ("“%s” is not held: the log names it, but this copy never received it."),
                  file->path));
          continue;
        }
      self->n_evidence_files++;
      if (tg_evidence_check (evidence, file->sha256, file->path, progress, &problem))
        continue;
      if (g_error_matches (problem, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        {
          g_propagate_error (error, problem);
          return FALSE;
        }
      g_ptr_array_add (self->problems, problem);
    }
  return TRUE;
}

static void
note_unlisted_files (TgCaseReport *self, const char *evidence, GHashTable *hashes)
{
  g_autoptr (GDir) dir = g_dir_open (evidence, 0, NULL);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *shown = g_filename_display_name (name);

      if (!g_hash_table_contains (hashes, name) && !g_str_has_suffix (name, TG_NOT_HELD_SUFFIX)
          && !tg_path_is_litter (name))
        g_ptr_array_add (self->notes,
                         g_strdup_printf (_ ("The evidence folder holds “%s”, which the log does "
                                             "not list. It is not used."),
                                          shown));
    }
}

static void
note_unfinished_change (TgCaseReport *self, const char *folder)
{
  g_autofree char *incoming = g_build_filename (folder, TG_INCOMING_FOLDER, NULL);

  if (g_file_test (incoming, G_FILE_TEST_EXISTS))
    g_ptr_array_add (self->notes,
                     g_strdup (_ ("An import or merge is under way, or was "
                                  "interrupted. Opening the case clears up after it.")));
}

static void
check_signatures (TgCaseReport *self)
{
  g_autoptr (TgSignatureCautions) cautions =
      tg_signature_cautions_new (self->log->entries, g_get_real_time ());

  g_ptr_array_extend_and_steal (self->problems, tg_entries_list_unauthorised (self->log->entries));
  for (guint i = 0; i < self->log->entries->len; i++)
    {
      const TgLogEntry *entry = self->log->entries->pdata[i];
      g_autofree char *caution = tg_signature_cautions_describe (cautions, entry);

      if (caution != NULL)
        g_ptr_array_add (self->notes, g_strdup_printf (_ ("Entry %lu of chain %s, by %s: %s"),
                                                       (gulong) entry->sequence, entry->chain,
                                                       entry->actor, caution));
    }
}

TgCaseReport *
tg_case_report_new (TgLogReport *log)
{
  TgCaseReport *self = g_new0 (TgCaseReport, 1);
  GError *problem = NULL;

  self->log = log;
  self->problems = g_ptr_array_copy (log->problems, (GCopyFunc) (GCallback) g_error_copy, NULL);
  self->notes = g_ptr_array_copy (log->notes, (GCopyFunc) (GCallback) g_strdup, NULL);
  if (log->problems->len == 0)
    check_signatures (self);
  self->manifest = tg_manifest_new (log->entries, &problem);
  if (self->manifest == NULL
      || (log->problems->len == 0 && !tg_entries_check_readable (log->entries, &problem)))
    g_ptr_array_add (self->problems, problem);
  return self;
}

TgCaseReport *
tg_case_verify (const char *folder, const TgProgress *progress, GError **error)
{
  g_autofree char *log_folder = g_build_filename (folder, TG_LOG_FOLDER, NULL);
  g_autofree char *evidence = g_build_filename (folder, TG_EVIDENCE_FOLDER, NULL);
  g_autoptr (TgCaseReport) self = NULL;
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);

  if (g_file_test (folder, G_FILE_TEST_IS_REGULAR))
    return tg_seal_read (folder, NULL, progress, error);
  if (!tg_case_check_exists (folder, error))
    return NULL;

  self = tg_case_report_new (tg_log_verify (log_folder));
  if (self->manifest == NULL)
    return g_steal_pointer (&self);
  self->manifest->not_held = tg_not_held_list (folder);
  if (!check_evidence (self, evidence, self->manifest, hashes, progress, error))
    return NULL;
  if (self->log->problems->len == 0)
    note_unlisted_files (self, evidence, hashes);
  note_unfinished_change (self, folder);
  if (self->problems->len == 0 && !tg_case_check_index (folder, self, progress, error))
    return NULL;
  return g_steal_pointer (&self);
}

gboolean
tg_case_report_check (const TgCaseReport *self, GError **error)
{
  if (self->problems->len > 0)
    g_propagate_error (error, g_error_copy (self->problems->pdata[0]));
  return self->problems->len == 0;
}

GStrv
tg_case_report_describe (const TgCaseReport *self)
{
  GPtrArray *lines = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  g_ptr_array_add (lines, g_strdup_printf (_ ("Verified. Evidence files: %u. Log entries: %u. "
                                              "Signed: %u. Entries after the last signature: %u."),
                                           self->n_evidence_files, self->log->entries->len,
                                           self->log->n_signed,
                                           tg_log_report_count_unvouched (self->log)));
  if (self->n_not_held > 0)
    g_ptr_array_add (
        lines, g_strdup_printf (_ ("Files not held, and so not checked: %u."), self->n_not_held));
  if (self->sealing != NULL)
    g_ptr_array_add (lines, tg_entry_describe_signature (self->sealing));
  for (guint i = 0; i < self->log->signers->len; i++)
    {
      const TgLogEntry *enrolment = self->log->signers->pdata[i];
      g_autofree char *fingerprint = tg_public_key_dup_fingerprint (enrolment->public_key);

      g_ptr_array_add (lines, g_strdup_printf (_ ("Signer %s (%s), key %s"), enrolment->actor,
                                               enrolment->signer_name, fingerprint));
    }
  for (guint i = 0; i < self->log->heads->len; i++)
    {
      const TgLogEntry *head = self->log->heads->pdata[i];

      g_ptr_array_add (lines,
                       g_strdup_printf (_ ("Head of chain %s: %s"), head->chain, head->hash));
    }
  return (GStrv) g_ptr_array_free (lines, FALSE);
}

void
tg_case_report_free (TgCaseReport *self)
{
  g_ptr_array_unref (self->problems);
  g_ptr_array_unref (self->notes);
  g_clear_pointer (&self->manifest, tg_manifest_free);
  g_clear_pointer (&self->log, tg_log_report_free);
  g_free (self);
}
