/* Writes a bag into a temporary file beside its final place. */
#include "case/handover/tg-bag.h"
#include "core/tg-atomic-file.h"
#include "core/tg-digest.h"
#include "core/tg-durable.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"
#include "identity/tg-minisign.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <glib/gstdio.h>

#define BYTES_PER_STEP (4 * TG_MEBIBYTE)

struct _TgBagWriter
{
  char *path;
  char *root;
  TgAtomicFile *temporary;
  struct archive *zip;
  const TgProgress *progress;
  GString *manifest;
  GString *tag_manifest;
  guint64 payload_bytes;
  guint n_payload_files;
};

static gboolean
fail_to_write (const TgBagWriter *self, int number, GError **error)
{
  return tg_fail_in_file (error, TG_ERROR_STORAGE, self->path, NULL,
                          _ ("Check that the disk has room and that you may write there."),
                          _ ("It could not be written (%s)."), g_strerror (number));
}

/* The folder that the ZIP unpacks into is named after it, in letters that every system takes. */
static char *
dup_root (const char *path)
{
  return g_strcanon (tg_path_dup_stem (path), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_", '_');
}

TgBagWriter *
tg_bag_writer_new (const char *path, const TgProgress *progress, GError **error)
{
  g_autoptr (TgBagWriter) self = g_new (TgBagWriter, 1);
  g_autofree char *folder = g_path_get_dirname (path);

  *self = (TgBagWriter){ .path = g_strdup (path),
                         .root = dup_root (path),
                         .zip = archive_write_new (),
                         .progress = progress,
                         .manifest = g_string_new (NULL),
                         .tag_manifest = g_string_new (NULL) };
  self->temporary = tg_atomic_file_new (folder);
  if (self->temporary == NULL || g_file_test (path, G_FILE_TEST_IS_DIR))
    {
      fail_to_write (self, self->temporary == NULL ? errno : EISDIR, error);
      return NULL;
    }
  archive_write_set_format_zip (self->zip);
  archive_write_set_format_option (self->zip, "zip", "compression-level", "3");
  if (archive_write_open_fd (self->zip, tg_atomic_file_get_descriptor (self->temporary))
      == ARCHIVE_OK)
    return g_steal_pointer (&self);
  fail_to_write (self, archive_errno (self->zip), error);
  return NULL;
}

void
tg_bag_writer_free (TgBagWriter *self)
{
  archive_write_free (self->zip);
  g_clear_pointer (&self->temporary, tg_atomic_file_free);
  g_string_free (self->tag_manifest, TRUE);
  g_string_free (self->manifest, TRUE);
  g_free (self->root);
  g_free (self->path);
  g_free (self);
}

static gboolean
write_member (TgBagWriter *self, const char *name, const char *data, gsize length, GError **error)
{
  g_autofree char *full_name = g_strconcat (self->root, "/", name, NULL);
  struct archive_entry *entry = archive_entry_new ();
  gboolean is_written;

  archive_entry_set_pathname (entry, full_name);
  archive_entry_set_mode (entry, AE_IFREG | 0644);
  archive_entry_set_size (entry, (la_int64_t) length);
  archive_entry_set_mtime (entry, g_get_real_time () / G_USEC_PER_SEC, 0);
  is_written = archive_write_header (self->zip, entry) == ARCHIVE_OK;
  archive_entry_free (entry);

  for (gsize done = 0; is_written && done < length; done += BYTES_PER_STEP)
    {
      const gsize step = MIN (BYTES_PER_STEP, length - done);

      if (!tg_progress_step (self->progress, _ ("Writing the seal"),
                             (double) done / (double) length, error))
        return FALSE;
      is_written = archive_write_data (self->zip, data + done, step) == (la_ssize_t) step;
    }
  return is_written || fail_to_write (self, archive_errno (self->zip), error);
}

gboolean
tg_bag_writer_add (TgBagWriter *self, const char *name, gconstpointer data, gsize length,
                   GError **error)
{
  const gboolean is_payload = g_str_has_prefix (name, TG_BAG_PAYLOAD);
  g_autofree char *digest = tg_digest_hex_of (data, length);

  /* With two spaces, sha256sum reads the line too. */
  g_string_append_printf (is_payload ? self->manifest : self->tag_manifest, "%s  %s\n", digest,
                          name);
  self->payload_bytes += is_payload ? length : 0;
  self->n_payload_files += is_payload;
  return write_member (self, name, data, length, error);
}

static gboolean
add_text (TgBagWriter *self, const char *name, const char *text, GError **error)
{
  return tg_bag_writer_add (self, name, text, strlen (text), error);
}

static gboolean
add_tag_files (TgBagWriter *self, const char *info, const TgIdentity *signer, GError **error)
{
  g_autofree char *key =
      tg_minisign_describe_key (tg_identity_get_public_key (signer), tg_identity_get_id (signer));
  g_autofree char *full_info = g_strdup_printf ("%sPayload-Oxum: %" G_GUINT64_FORMAT ".%u\n", info,
                                                self->payload_bytes, self->n_payload_files);

  return add_text (self, "bagit.txt", "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n",
                   error)
         && add_text (self, TG_BAG_INFO, full_info, error)
         && add_text (self, TG_BAG_MANIFEST, self->manifest->str, error)
         && add_text (self, TG_BAG_KEY, key, error);
}

gboolean
tg_bag_writer_finish (TgBagWriter *self, const char *info, const TgIdentity *signer,
                      const char *trusted_comment, GError **error)
{
  const GString *tags = self->tag_manifest;
  g_autofree char *signature = NULL;

  if (!add_tag_files (self, info, signer, error))
    return FALSE;
  signature = tg_minisign_sign (signer, tags->str, tags->len, trusted_comment);
  if (!write_member (self, TG_BAG_TAG_MANIFEST, tags->str, tags->len, error)
      || !write_member (self, TG_BAG_SIGNATURE, signature, strlen (signature), error))
    return FALSE;
  if (archive_write_close (self->zip) != ARCHIVE_OK)
    return fail_to_write (self, archive_errno (self->zip), error);
  return g_fsync (tg_atomic_file_get_descriptor (self->temporary)) == 0
         || fail_to_write (self, errno, error);
}

gboolean
tg_bag_writer_commit (TgBagWriter *self, GError **error)
{
  return tg_atomic_file_commit (self->temporary, self->path) || fail_to_write (self, errno, error);
}
