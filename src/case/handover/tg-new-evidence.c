#include "case/handover/tg-new-evidence.h"

#include "case/entries/tg-manifest.h"
#include "case/evidence/tg-case-layout.h"
#include "case/evidence/tg-not-held.h"
#include "import/package/tg-evidence.h"

gboolean
tg_new_evidence_mark (const char *case_folder, const GPtrArray *before, const GPtrArray *after,
                      GError **error)
{
  g_autoptr (TgManifest) earlier = tg_manifest_new (before, error);
  g_autoptr (TgManifest) later = earlier != NULL ? tg_manifest_new (after, error) : NULL;
  g_autoptr (GHashTable) named = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) files = NULL;

  if (later == NULL)
    return FALSE;
  g_ptr_array_unref (tg_manifest_list_files (earlier, named));
  files = tg_manifest_list_files (later, named);
  for (guint i = 0; i < files->len; i++)
    if (!tg_not_held_mark (case_folder, ((const TgPackageFile *) files->pdata[i])->sha256, error))
      return FALSE;
  return TRUE;
}

static gboolean
copy_file (const char *evidence, const char *incoming, const TgPackageFile *file,
           const TgProgress *progress, GError **error)
{
  g_autoptr (GBytes) bytes = tg_evidence_check (evidence, file->sha256, file->path, progress, error)
                                 ? tg_evidence_map (evidence, file->sha256, file->path, error)
                                 : NULL;
  g_autoptr (TgEvidenceWriter) writer =
      bytes != NULL ? tg_evidence_writer_new (incoming, error) : NULL;
  g_autofree char *name = NULL;

  if (writer != NULL
      && tg_evidence_writer_add (writer, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes),
                                 error))
    name = tg_evidence_writer_finish (writer, error);
  return name != NULL;
}

gboolean
tg_new_evidence_copy (const char *from, const char *to, const char *incoming,
                      const GPtrArray *entries, const TgProgress *progress, GError **error)
{
  g_autofree char *evidence = g_build_filename (from, TG_EVIDENCE_FOLDER, NULL);
  g_autoptr (TgManifest) manifest = tg_manifest_new (entries, error);
  g_autoptr (GHashTable) named = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) files = manifest != NULL ? tg_manifest_list_files (manifest, named) : NULL;

  for (guint i = 0; files != NULL && i < files->len; i++)
    {
      const TgPackageFile *file = files->pdata[i];

      if (tg_evidence_is_held (from, file->sha256) && !tg_evidence_is_held (to, file->sha256)
          && !copy_file (evidence, incoming, file, progress, error))
        return FALSE;
    }
  return files != NULL;
}
