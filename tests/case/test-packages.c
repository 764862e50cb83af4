/* How the files of folders and archives become sources. */
#include "case/tg-case-fixture.h"

#include <archive.h>
#include <archive_entry.h>
#include <unistd.h>

#define ARCHIVE_CAPACITY ((gsize) 64 * 1024)

/* A ZIP of one member. */
static GString *
pack (const char *name, TgText contents)
{
  struct archive *writer = archive_write_new ();
  struct archive_entry *entry = archive_entry_new ();
  GString *packed = g_string_sized_new (ARCHIVE_CAPACITY);

  archive_write_set_format (writer, ARCHIVE_FORMAT_ZIP);
  archive_write_set_bytes_in_last_block (writer, 1);
  archive_write_open_memory (writer, packed->str, ARCHIVE_CAPACITY, &packed->len);

  archive_entry_set_pathname (entry, name);
  archive_entry_set_filetype (entry, AE_IFREG);
  archive_entry_set_size (entry, (la_int64_t) contents.length);
  g_assert_cmpint (archive_write_header (writer, entry), ==, ARCHIVE_OK);
  archive_write_data (writer, contents.data, contents.length);
  g_assert_cmpint (archive_write_free (writer), ==, ARCHIVE_OK);
  archive_entry_free (entry);
  return packed;
}

static void
write_package (const GString *packed, gsize length)
{
  g_free (tg_test_write ("package", packed->str, (gssize) length));
}

static void
assert_sources (const char *expected)
{
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  g_autoptr (GString) listed = g_string_new (NULL);

  for (guint i = 0; i < tg_trail_get_n_sources (tg_snapshot_get_trail (snapshot)); i++)
    {
      const TgSource *source = tg_trail_get_source (tg_snapshot_get_trail (snapshot), i);

      g_string_append_printf (listed, "%s=%s;", source->path, source->format);
    }
  g_assert_cmpstr (listed->str, ==, expected);
}

static void
test_truncated (void)
{
  g_autoptr (GString) packed = pack ("a.csv", tg_text (HEADER ENTRY));

  write_package (packed, packed->len - 5);
  fixture_assert_refused ("package", TG_ERROR_MALFORMED, "package, at");
}

static void
test_names_are_only_labels (void)
{
  g_autoptr (GString) packed = pack ("../../é.csv", tg_text (HEADER ENTRY));
  g_autofree char *outside = tg_test_scratch_path ("é.csv");

  write_package (packed, packed->len);
  fixture_import ("package");
  assert_sources ("package=archive;package/../../é.csv=csv;");
  g_assert_false (g_file_test (outside, G_FILE_TEST_EXISTS));
}

static void
test_folder (void)
{
  g_autofree char *link = tg_test_scratch_path ("link");

  g_free (tg_test_write ("edc/10.csv", HEADER ENTRY, -1));
  g_free (tg_test_write ("edc/9.csv", HEADER ENTRY, -1));
  g_assert_no_errno (symlink ("edc", link));

  /* The case lies inside the folder. */
  fixture_import (".");
  g_assert_cmpuint (fixture_import (".").n_sources, ==, 0);
  assert_sources ("scratch/edc/9.csv=csv;scratch/edc/10.csv=copy;"
                  "scratch/link=link;");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/case/packages/truncated", test_truncated);
  g_test_add_func ("/case/packages/names-are-only-labels", test_names_are_only_labels);
  g_test_add_func ("/case/packages/folder", test_folder);
  return g_test_run ();
}
