/* See package-support.h. */
#include "import/package/package-support.h"

#include "import/package/tg-evidence.h"

#include <archive.h>
#include <archive_entry.h>

const Packing zip_packing = { "zip", "zip", NULL, "hdrcharset=UTF-8" };
const Packing tar_packing = { "tar", "paxr", NULL, NULL };

void
add_test_for_each_packing (const char *prefix, GTestDataFunc test)
{
  static const Packing others[] = {
    { "zip-stored", "zip", NULL, "compression=store" },
    { "7z", "7zip", NULL, NULL },
    { "tar.gz", "paxr", "gzip", NULL },
    { "tar.bz2", "paxr", "bzip2", NULL },
    { "tar.xz", "paxr", "xz", NULL },
    { "tar.zst", "paxr", "zstd", NULL },
    { "tar.lz4", "paxr", "lz4", NULL },
  };
  const Packing *all[G_N_ELEMENTS (others) + 2] = { &zip_packing, &tar_packing };

  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    all[i + 2] = &others[i];
  for (gsize i = 0; i < G_N_ELEMENTS (all); i++)
    {
      g_autofree char *path = g_strconcat (prefix, "/", all[i]->name, NULL);

      g_test_add_data_func (path, all[i], test);
    }
}

static la_ssize_t
append (struct archive *writer, void *out, const void *data, size_t length)
{
  g_byte_array_append (out, data, (guint) length);
  return (la_ssize_t) length;
}

static void
write_member (struct archive *writer, const Member *member)
{
  struct archive_entry *entry = archive_entry_new ();
  gsize size = member->text != NULL ? strlen (member->text) : 0;
  const void *data = member->bytes != NULL ? g_bytes_get_data (member->bytes, &size) : member->text;

  archive_entry_set_pathname (entry, member->name);
  archive_entry_set_mode (entry, (member->link_target != NULL ? AE_IFLNK : AE_IFREG) | 0644);
  archive_entry_set_symlink (entry, member->link_target);
  archive_entry_set_size (entry, (la_int64_t) size);
  g_assert_cmpint (archive_write_header (writer, entry), ==, ARCHIVE_OK);
  if (size > 0)
    g_assert_cmpint (archive_write_data (writer, data, size), ==, size);
  archive_entry_free (entry);
}

GBytes *
pack (const Packing *packing, const Member *members)
{
  struct archive *writer = archive_write_new ();
  GByteArray *out = g_byte_array_new ();

  g_assert_cmpint (archive_write_set_format_by_name (writer, packing->format), ==, ARCHIVE_OK);
  if (packing->filter != NULL)
    g_assert_cmpint (archive_write_add_filter_by_name (writer, packing->filter), ==, ARCHIVE_OK);
  g_assert_cmpint (archive_write_set_options (writer, packing->options), ==, ARCHIVE_OK);
  archive_write_set_passphrase (writer, PACKING_PASSWORD);
  archive_write_set_bytes_in_last_block (writer, 1);
  g_assert_cmpint (archive_write_open (writer, out, NULL, append, NULL), ==, ARCHIVE_OK);
  for (const Member *member = members; member->name != NULL; member++)
    write_member (writer, member);
  g_assert_cmpint (archive_write_free (writer), ==, ARCHIVE_OK);
  return g_byte_array_free_to_bytes (out);
}

char *
dup_evidence_folder (void)
{
  char *folder = tg_test_scratch_path ("case/evidence");

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  return folder;
}

GPtrArray *
unpack_path (const char *path, const TgProgress *progress, GError **error)
{
  g_autofree char *evidence = dup_evidence_folder ();
  g_autofree char *case_folder = g_path_get_dirname (evidence);

  return tg_package_unpack ((const char *[]){ path, NULL }, evidence, case_folder, NULL, progress,
                            error);
}

GPtrArray *
unpack_bytes (GBytes *bytes, GError **error)
{
  g_autofree char *path =
      tg_test_write ("delivery", g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));

  return unpack_path (path, NULL, error);
}

char *
describe (const GPtrArray *files)
{
  g_autofree char *evidence = dup_evidence_folder ();
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < files->len; i++)
    {
      const TgPackageFile *file = g_ptr_array_index (files, i);
      g_autoptr (GBytes) bytes = tg_evidence_map (evidence, file->sha256, file->path, NULL);

      g_assert_cmpuint (g_bytes_get_size (bytes), ==, file->size);
      if (file->kind == TG_PACKAGE_FILE)
        g_string_append_printf (out, "%s=%.*s\n", file->path, (int) file->size,
                                (const char *) g_bytes_get_data (bytes, NULL));
      else
        g_string_append_printf (out, "%s:%s\n", file->path,
                                file->kind == TG_PACKAGE_LINK ? "link" : "archive");
    }
  return g_string_free (out, FALSE);
}

void
assert_unpacks_to (GBytes *bytes, const char *description)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) files = unpack_bytes (bytes, &error);
  g_autofree char *actual = NULL;

  g_assert_no_error (error);
  actual = describe (files);
  g_assert_cmpstr (actual, ==, description);
}
