/* What sound packages unpack to. */
#include "import/package/package-support.h"

#include <glib/gstdio.h>
#include <unistd.h>

static void
test_members (gconstpointer packing)
{
  g_autoptr (GBytes) bytes = pack (packing, (Member[]){ { "site 10.csv", .text = "ten" },
                                                        { "site 2.csv", .text = "two" },
                                                        { "edc/Zürich.xml", .text = "accented" },
                                                        { "empty", .text = "" },
                                                        { NULL } });

  assert_unpacks_to (bytes, "delivery:archive\ndelivery/edc/Zürich.xml=accented\ndelivery/empty=\n"
                            "delivery/site 2.csv=two\ndelivery/site 10.csv=ten\n");
}

static void
test_nested (gconstpointer packing)
{
  g_autoptr (GBytes) inner = pack (packing, (Member[]){ { "a", .text = "deep" }, { NULL } });
  g_autoptr (GBytes) outer = pack (
      &zip_packing, (Member[]){ { "inner", .bytes = inner }, { "z", .text = "after" }, { NULL } });

  assert_unpacks_to (outer, "delivery:archive\ndelivery/inner:archive\ndelivery/inner/a=deep\n"
                            "delivery/z=after\n");
}

static void
test_compressed_file (void)
{
  g_autoptr (GBytes) gzip = pack (&(Packing){ .format = "raw", .filter = "gzip" },
                                  (Member[]){ { "other", .text = "a,b" }, { NULL } });
  g_autoptr (GBytes) tar =
      pack (&tar_packing, (Member[]){ { "audit.csv.gz", .bytes = gzip }, { NULL } });

  assert_unpacks_to (tar, "delivery:archive\ndelivery/audit.csv.gz:archive\n"
                          "delivery/audit.csv.gz/audit.csv=a,b\n");
}

static void
test_joined_archives (void)
{
  g_autoptr (GByteArray) joined =
      g_bytes_unref_to_array (pack (&tar_packing, (Member[]){ { "a", .text = "1" }, { NULL } }));
  g_autoptr (GBytes) second = pack (&tar_packing, (Member[]){ { "b", .text = "2" }, { NULL } });
  g_autoptr (GBytes) bytes = NULL;

  g_byte_array_append (joined, g_bytes_get_data (second, NULL), g_bytes_get_size (second));
  bytes = g_bytes_new (joined->data, joined->len);
  assert_unpacks_to (bytes, "delivery:archive\ndelivery/a=1\ndelivery/b=2\n");
}

static void
test_repeated_name (void)
{
  g_autoptr (GBytes) bytes =
      pack (&tar_packing, (Member[]){ { "a", .text = "old" }, { "a", .text = "new" }, { NULL } });

  assert_unpacks_to (bytes, "delivery:archive\ndelivery/a=old\ndelivery/a=new\n");
}

static TgPackageKind
get_kind_of_zip (const Member *members)
{
  g_autoptr (GBytes) bytes = pack (&zip_packing, members);
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) files = unpack_bytes (bytes, &error);

  g_assert_no_error (error);
  return ((TgPackageFile *) g_ptr_array_index (files, 0))->kind;
}

static void
test_office_documents (void)
{
  const Member data = { "audit.csv", .text = "a,b" };
  const Member mimetype = { "mimetype", .text = "application/vnd.oasis.opendocument.text" };
  const Member types = { "[Content_Types].xml", .text = "<Types/>" };
  const Member manifest = { "META-INF/manifest.xml", .text = "<manifest/>" };
  const Member relations = { "_rels/.rels", .text = "<Relationships/>" };

  g_assert_cmpint (get_kind_of_zip ((Member[]){ types, relations, { NULL } }), ==, TG_PACKAGE_FILE);
  g_assert_cmpint (get_kind_of_zip ((Member[]){ mimetype, manifest, { NULL } }), ==,
                   TG_PACKAGE_FILE);

  /* .NET's packaging library adds the list of types to any ZIP that it writes. */
  g_assert_cmpint (get_kind_of_zip ((Member[]){ data, types, { NULL } }), ==, TG_PACKAGE_ARCHIVE);
  g_assert_cmpint (get_kind_of_zip ((Member[]){ data, mimetype, { NULL } }), ==,
                   TG_PACKAGE_ARCHIVE);
}

static void
test_names_are_not_paths (void)
{
  g_autofree char *absolute = tg_test_scratch_path ("absolute");
  g_autofree char *relative = tg_test_scratch_path ("relative");
  g_autofree char *kept = tg_test_write ("kept", "untouched", -1);
  g_autoptr (GBytes) bytes = pack (&tar_packing, (Member[]){ { absolute, .text = "1" },
                                                             { "../../relative", .text = "2" },
                                                             { "link", .link_target = kept },
                                                             { "link", .text = "3" },
                                                             { NULL } });
  g_autoptr (GPtrArray) files = unpack_bytes (bytes, NULL);
  g_autofree char *description = describe (files);
  g_autofree char *contents = NULL;

  tg_assert_contains (description, "/absolute=1\n");
  tg_assert_contains (description, "/relative=2\n");
  tg_assert_contains (description, "delivery/link:link\ndelivery/link=3\n");
  g_assert_false (g_file_test (absolute, G_FILE_TEST_EXISTS));
  g_assert_false (g_file_test (relative, G_FILE_TEST_EXISTS));
  g_assert_true (g_file_get_contents (kept, &contents, NULL, NULL));
  g_assert_cmpstr (contents, ==, "untouched");
}

/* The folder holds the case itself, a link back to its own top, and a pipe that no one writes. */
static void
test_folder (void)
{
  g_autofree char *file = tg_test_write ("edc/audit.csv", "a,b", -1);
  g_autofree char *loop = tg_test_scratch_path ("edc/loop");
  g_autofree char *fifo = tg_test_scratch_path ("pipe");
  g_autofree char *folder = g_path_get_dirname (fifo);
  g_autoptr (GPtrArray) files = NULL;
  g_autofree char *description = NULL;

  g_assert_no_errno (symlink (folder, loop));
  g_assert_no_errno (mkfifo (fifo, 0600));
  files = unpack_path (folder, NULL, NULL);
  description = describe (files);
  g_assert_cmpstr (description, ==,
                   "scratch/edc/audit.csv=a,b\nscratch/edc/loop:link\nscratch/pipe:link\n");
  g_assert_true (g_file_test (file, G_FILE_TEST_EXISTS));
  g_assert_no_errno (g_remove (loop));
}

static void
test_evidence_file (void)
{
  g_autofree char *path = tg_test_write ("letter", "abc", -1);
  g_autoptr (GPtrArray) files = unpack_path (path, NULL, NULL);
  g_autofree char *copy = tg_test_scratch_path (
      "case/evidence/ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  GStatBuf status;

  g_assert_cmpuint (files->len, ==, 1);
  g_assert_no_errno (g_stat (copy, &status));
  g_assert_cmpint (status.st_mode & 0777, ==, 0400);
  g_assert_cmpint (status.st_size, ==, 3);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  add_test_for_each_packing ("/package/members", test_members);
  add_test_for_each_packing ("/package/nested", test_nested);
  g_test_add_func ("/package/compressed-file", test_compressed_file);
  g_test_add_func ("/package/joined-archives", test_joined_archives);
  g_test_add_func ("/package/repeated-name", test_repeated_name);
  g_test_add_func ("/package/office-documents", test_office_documents);
  g_test_add_func ("/package/names-are-not-paths", test_names_are_not_paths);
  g_test_add_func ("/package/folder", test_folder);
  g_test_add_func ("/package/evidence-file", test_evidence_file);
  return g_test_run ();
}
