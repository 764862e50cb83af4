/* Writes, maps and checks evidence files. */
#include "import/package/tg-evidence.h"

#include "core/tg-digest.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"

#include <errno.h>
#include <glib/gstdio.h>

#define BYTES_PER_REPORT (16 * TG_MEBIBYTE)

struct _TgEvidenceWriter
{
  char *folder;
  char *path;
  FILE *file;
  TgDigest *digest;
};

static gboolean
fail_to_store (const char *folder, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_STORAGE, folder, NULL,
                          _ ("Check that the disk has room and that you may write there."),
                          _ ("Evidence could not be stored (%s)."), g_strerror (errno));
}

TgEvidenceWriter *
tg_evidence_writer_new (const char *folder, GError **error)
{
  g_autoptr (TgEvidenceWriter) self = g_new0 (TgEvidenceWriter, 1);

  self->folder = g_strdup (folder);
  self->path = g_build_filename (folder, "unfinished", NULL);
  self->digest = tg_digest_new ();
  self->file = g_fopen (self->path, "wbe");
  if (self->file != NULL)
    return g_steal_pointer (&self);
  fail_to_store (folder, error);
  return NULL;
}

void
tg_evidence_writer_free (TgEvidenceWriter *self)
{
  if (self->file != NULL)
    fclose (self->file);
  g_remove (self->path);
  tg_digest_free (self->digest);
  g_free (self->path);
  g_free (self->folder);
  g_free (self);
}

gboolean
tg_evidence_writer_add (TgEvidenceWriter *self, gconstpointer data, gsize length, GError **error)
{
  tg_digest_update (self->digest, data, length);
  return fwrite (data, 1, length, self->file) == length || fail_to_store (self->folder, error);
}

char *
tg_evidence_writer_finish (TgEvidenceWriter *self, GError **error)
{
  g_autofree char *sha256 = tg_digest_finish_hex (self->digest);
  g_autofree char *path = g_build_filename (self->folder, sha256, NULL);

  /* Some removable disks have no permissions to set. */
  g_chmod (self->path, 0400);
  if (fflush (self->file) == 0 && g_fsync (fileno (self->file)) == 0
      && g_rename (self->path, path) == 0)
    return g_steal_pointer (&sha256);
  fail_to_store (self->folder, error);
  return NULL;
}

static gboolean
fail_damaged (const char *path, const char *problem, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_DAMAGED, path, NULL,
                          _ ("Import the original again, or restore it from a backup."), "%s",
                          problem);
}

GBytes *
tg_evidence_map (const char *folder, const char *sha256, const char *known_as, GError **error)
{
  g_autofree char *path = g_build_filename (folder, sha256, NULL);
  g_autofree char *problem = NULL;
  g_autoptr (GMappedFile) file =
      g_file_test (path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new (path, FALSE, NULL) : NULL;

  /* An empty mapping has no address, and readers expect one. */
  if (file != NULL)
    return g_mapped_file_get_length (file) > 0 ? g_mapped_file_get_bytes (file)
                                               : g_bytes_new_static ("", 0);

  problem = g_strdup_printf (_ ("The evidence of “%s” is missing or unreadable."), known_as);
  fail_damaged (path, problem, error);
  return NULL;
}

gboolean
tg_evidence_check (const char *folder, const char *sha256, const char *known_as,
                   const TgProgress *progress, GError **error)
{
  g_autoptr (GBytes) bytes = tg_evidence_map (folder, sha256, known_as, error);
  g_autoptr (TgDigest) digest = tg_digest_new ();
  g_autofree char *stage = g_strdup_printf (_ ("Checking %s"), known_as);
  g_autofree char *path = g_build_filename (folder, sha256, NULL);
  g_autofree char *actual = NULL;
  g_autofree char *problem = NULL;
  const guint8 *data;
  gsize size;

  if (bytes == NULL)
    return FALSE;

  data = g_bytes_get_data (bytes, &size);
  for (gsize done = 0; done < size; done += BYTES_PER_REPORT)
    {
      if (!tg_progress_step (progress, stage, (double) done / (double) size, error))
        return FALSE;
      tg_digest_update (digest, data + done, MIN (BYTES_PER_REPORT, size - done));
    }

  actual = tg_digest_finish_hex (digest);
  if (g_str_equal (actual, sha256))
    return TRUE;
  problem = g_strdup_printf (_ ("The evidence of “%s” was changed."), known_as);
  return fail_damaged (path, problem, error);
}
