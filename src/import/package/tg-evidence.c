/* Writes, maps and checks evidence files. */
#include "import/package/tg-evidence.h"

#include "core/tg-digest.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-memory.h"
#include "core/tg-message.h"
#include "core/tg-parallel.h"

#include <errno.h>
#include <glib/gstdio.h>

/* Beyond so many files, one flush of the whole disk is quicker than one for each. */
#define MOST_FLUSHED_SINGLY 64

/* Written in pieces of this size, a file is cached in huge pages, and is far quicker to map. */
#define PIECE_BYTES ((gsize) 2 << 20)
#define PIECES_PER_FLUSH 8

struct _TgEvidenceWriter
{
  char *folder;
  char *path;
  FILE *file;
  TgDigest *digest;
  guint64 size;

  /* Each full piece is written on a second thread, since that takes longest. */
  TgPipe *pipe;
  GByteArray *pieces[TG_PIPE_DEPTH + 1];
  guint n_written;
  int failure; /* Atomic: the errno of the first write that failed. */
};

static gboolean
fail_to_store (const char *folder, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_STORAGE, folder, NULL,
                          _ ("Check that the disk has room and that you may write there."),
                          _ ("Evidence could not be stored (%s)."), g_strerror (errno));
}

static void
write_piece (gpointer data, gpointer writer)
{
  const GByteArray *piece = data;
  TgEvidenceWriter *self = writer;

  if (piece->len == 0 || g_atomic_int_get (&self->failure) != 0)
    return;
  if (fwrite (piece->data, piece->len, 1, self->file) != 1)
    g_atomic_int_set (&self->failure, errno != 0 ? errno : EIO);
  else if (++self->n_written % PIECES_PER_FLUSH == 0)
    tg_durable_begin_flush (self->file);
}

TgEvidenceWriter *
tg_evidence_writer_new (const char *folder, GError **error)
{
  g_autoptr (TgEvidenceWriter) self = g_new0 (TgEvidenceWriter, 1);

  self->folder = g_strdup (folder);
  self->path = g_build_filename (folder, "unfinished", NULL);
  self->digest = tg_digest_new ();
  self->pipe = tg_pipe_new (write_piece, self);
  self->file = g_fopen (self->path, "wbe");
  if (self->file != NULL && setvbuf (self->file, NULL, _IONBF, 0) == 0)
    return g_steal_pointer (&self);
  fail_to_store (folder, error);
  return NULL;
}

void
tg_evidence_writer_free (TgEvidenceWriter *self)
{
  tg_pipe_free (self->pipe);
  if (self->file != NULL)
    fclose (self->file);
  g_remove (self->path);
  for (gsize i = 0; i < G_N_ELEMENTS (self->pieces) && self->pieces[i] != NULL; i++)
    g_byte_array_unref (self->pieces[i]);
  tg_digest_free (self->digest);
  g_free (self->path);
  g_free (self->folder);
  g_free (self);
}

static GByteArray *
get_piece (TgEvidenceWriter *self)
{
  GByteArray **piece = &self->pieces[self->size / PIECE_BYTES % G_N_ELEMENTS (self->pieces)];

  if (*piece == NULL)
    *piece = g_byte_array_new ();
  return g_byte_array_set_size (*piece, self->size % PIECE_BYTES);
}

/* So far. Sets errno. */
static gboolean
is_written (const TgEvidenceWriter *self)
{
  errno = g_atomic_int_get (&self->failure);
  return errno == 0;
}

gboolean
tg_evidence_writer_add (TgEvidenceWriter *self, gconstpointer data, gsize length, GError **error)
{
  for (gsize at = 0, count; at < length; at += count)
    {
      GByteArray *piece = get_piece (self);

      count = MIN (length - at, PIECE_BYTES - piece->len);
      g_byte_array_append (piece, (const guint8 *) data + at, (guint) count);
      self->size += count;
      if (piece->len < PIECE_BYTES)
        break;
      tg_digest_update (self->digest, piece->data, piece->len);
      tg_pipe_push (self->pipe, piece);
    }
  return is_written (self) || fail_to_store (self->folder, error);
}

char *
tg_evidence_writer_finish (TgEvidenceWriter *self, GError **error)
{
  GByteArray *rest = get_piece (self);
  g_autofree char *sha256 = NULL;
  g_autofree char *path = NULL;

  tg_pipe_drain (self->pipe);
  write_piece (rest, self);
  tg_digest_update (self->digest, rest->data, rest->len);
  sha256 = tg_digest_finish_hex (self->digest);
  path = g_build_filename (self->folder, sha256, NULL);

  /* Some removable disks have no permissions to set. */
  g_chmod (self->path, 0400);
  if (is_written (self) && g_rename (self->path, path) == 0)
    return g_steal_pointer (&sha256);
  fail_to_store (self->folder, error);
  return NULL;
}

gboolean
tg_evidence_flush (const char *folder, GError **error)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  gboolean is_flushed = dir != NULL;
  const char *name;

  for (guint count = 0; is_flushed && (name = g_dir_read_name (dir)) != NULL; count++)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);

      if (count == MOST_FLUSHED_SINGLY)
        return tg_durable_flush_disk (path) || fail_to_store (folder, error);
      if (strlen (name) == 2 * TG_DIGEST_BYTES)
        is_flushed = tg_durable_flush_file (path);
    }
  return is_flushed || fail_to_store (folder, error);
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
  GBytes *bytes = tg_memory_map_file (path);

  if (bytes != NULL)
    return bytes;
  problem = tg_phrase_new (N_ ("The evidence of “%s” is missing or unreadable."), known_as);
  fail_damaged (path, problem, error);
  return NULL;
}

gboolean
tg_evidence_check (const char *folder, const char *sha256, const char *known_as,
                   const TgProgress *progress, GError **error)
{
  g_autoptr (GBytes) bytes = tg_evidence_map (folder, sha256, known_as, error);
  g_autoptr (TgDigest) digest = tg_digest_new ();
  g_autofree char *stage = tg_dup_for_user (N_ ("Checking %s"), known_as);
  g_autofree char *path = g_build_filename (folder, sha256, NULL);
  g_autofree char *actual = NULL;
  g_autofree char *problem = NULL;
  const guint8 *data;
  gsize size;

  if (bytes == NULL)
    return FALSE;

  data = g_bytes_get_data (bytes, &size);
  for (gsize done = 0; done < size; done += TG_STRETCH_BYTES)
    {
      if (!tg_progress_step (progress, stage, (double) done / (double) size, error))
        return FALSE;
      tg_digest_update (digest, data + done, MIN (TG_STRETCH_BYTES, size - done));
      tg_memory_release_mapped (data + done, TG_STRETCH_BYTES);
    }

  actual = tg_digest_finish_hex (digest);
  if (g_str_equal (actual, sha256))
    return TRUE;
  problem = tg_phrase_new (N_ ("The evidence of “%s” was changed."), known_as);
  return fail_damaged (path, problem, error);
}
