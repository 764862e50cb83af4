/* Adds the evidence to the log's own verification. */
#include "case/tg-case-verify.h"

#include "case/tg-case-private.h"
#include "core/tg-i18n.h"
#include "import/package/tg-evidence.h"

/* Each once. Those of a withdrawn import are evidence still. */
static GPtrArray *
list_files (const TgManifest *manifest, GHashTable *hashes)
{
  GPtrArray *files = g_ptr_array_new ();

  for (guint i = 0; i < manifest->deliveries->len; i++)
    {
      const GPtrArray *brought = ((const TgDelivery *) manifest->deliveries->pdata[i])->files;

      for (guint j = 0; j < brought->len; j++)
        if (g_hash_table_add (hashes, ((TgPackageFile *) brought->pdata[j])->sha256))
          g_ptr_array_add (files, brought->pdata[j]);
    }
  return files;
}

static gboolean
check_evidence (TgCaseReport *self, const char *evidence, const TgManifest *manifest,
                GHashTable *hashes, const TgProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) files = list_files (manifest, hashes);

  for (guint i = 0; i < files->len; i++)
    {
      const TgPackageFile *file = g_ptr_array_index (files, i);
      GError *problem = NULL;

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

      if (!g_hash_table_contains (hashes, name))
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
  g_autoptr (GHashTable) hashes = g_hash_table_new (g_str_hash, g_str_equal);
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
  else if (!check_evidence (self, evidence, manifest, hashes, progress, error))
    return NULL;
  else if (self->log->problems->len == 0)
    note_unlisted_files (self, evidence, hashes);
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
