/* Adds the evidence to the log's own verification. */
#include "case/tg-case-verify.h"

#include "case/tg-case-private.h"
#include "core/tg-i18n.h"
#include "import/package/tg-evidence.h"

static gboolean
check_evidence (TgCaseReport *self, const char *evidence, const TgManifest *manifest,
                const TgProgress *progress, GError **error)
{
  for (guint i = 0; i < manifest->items->len; i++)
    {
      const TgManifestItem *item = g_ptr_array_index (manifest->items, i);
      GError *problem = NULL;

      if (g_hash_table_lookup (manifest->originals, item->file->sha256) != item)
        continue;
      self->n_evidence_files++;
      if (tg_evidence_check (evidence, item->file->sha256, item->file->path, progress, &problem))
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
note_unlisted_files (TgCaseReport *self, const char *evidence, const TgManifest *manifest)
{
  g_autoptr (GDir) dir = g_dir_open (evidence, 0, NULL);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *shown = g_filename_display_name (name);

      if (!g_hash_table_contains (manifest->originals, name))
        g_ptr_array_add (self->notes,
                         g_strdup_printf (_ ("The evidence folder holds “%s”, which the log does "
                                             "not list. It is not used."),
                                          shown));
    }
}

TgCaseReport *
tg_case_verify (const char *folder, const TgProgress *progress, GError **error)
{
  g_autofree char *log_folder = g_build_filename (folder, TG_LOG_FOLDER, NULL);
  g_autofree char *evidence = g_build_filename (folder, TG_EVIDENCE_FOLDER, NULL);
  g_autoptr (TgCaseReport) self = NULL;
  g_autoptr (TgManifest) manifest = NULL;
  GError *problem = NULL;

  if (!tg_case_check_exists (folder, error))
    return NULL;

  self = g_new0 (TgCaseReport, 1);
  self->log = tg_log_verify (log_folder);
  self->problems =
      g_ptr_array_copy (self->log->problems, (GCopyFunc) (GCallback) g_error_copy, NULL);
  self->notes = g_ptr_array_copy (self->log->notes, (GCopyFunc) (GCallback) g_strdup, NULL);

  manifest = tg_manifest_new (self->log->entries, &problem);
  if (manifest == NULL)
    g_ptr_array_add (self->problems, problem);
  else if (!check_evidence (self, evidence, manifest, progress, error))
    return NULL;
  else if (self->log->problems->len == 0)
    note_unlisted_files (self, evidence, manifest);
  return g_steal_pointer (&self);
}

void
tg_case_report_free (TgCaseReport *self)
{
  g_ptr_array_unref (self->problems);
  g_ptr_array_unref (self->notes);
  tg_log_report_free (self->log);
  g_free (self);
}
