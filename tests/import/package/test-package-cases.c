/* What passwords, checksums and unreadable spreadsheets come to in a case. */
#include "case/tg-case-fixture.h"
#include "import/package/package-support.h"
#include "import/package/tg-archive.h"

#include <glib/gstdio.h>

#define TRAIL HEADER ENTRY CHANGE

static void
write_package (const char *options, const Member *members)
{
  g_autoptr (GBytes) bytes = pack (&(Packing){ .format = "zip", .options = options }, members);

  g_free (
      tg_test_write ("package", g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes)));
}

static TgSnapshot *
rebuild (void)
{
  g_autofree char *index = tg_test_scratch_path (CASE_NAME "/index.db");

  g_assert_no_errno (g_remove (index));
  return fixture_snapshot ();
}

static void
assert_noted (const TgTrail *trail, const char *path, const char *words)
{
  const char *note = "";

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    if (g_str_equal (tg_trail_get_source (trail, i)->path, path))
      note = tg_messages_get_text (tg_trail_get_source (trail, i)->notes, 0);
  tg_assert_contains (note, words);
}

static void
test_password (gconstpointer options)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgCase) imported = NULL;
  g_autoptr (TgSnapshot) rebuilt = NULL;

  write_package (options, (Member[]){ { "audit.csv", .text = TRAIL }, { 0 } });
  fixture_assert_refused ("package", TG_ERROR_NEEDS_PASSWORD, "The archive is encrypted.");
  g_assert_null (fixture_try_import ("package", &(TgImportOptions){ .password = (char *) "é" },
                                     NULL, NULL, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NEEDS_PASSWORD);
  tg_assert_contains (error->message, "The password is wrong");

  imported = fixture_try_import (
      "package", &(TgImportOptions){ .password = (char *) PACKING_PASSWORD }, NULL, NULL, NULL);
  g_assert_nonnull (imported);
  rebuilt = rebuild ();
  g_assert_cmpuint (tg_trail_get_n_rows (tg_snapshot_get_trail (rebuilt)), ==, 2);
}

/* Several of these get past the older cipher's one-byte check. */
static void
test_many_wrong_passwords (void)
{
  g_autoptr (GBytes) bytes = pack (&(Packing){ .format = "zip", .options = "encryption=zipcrypt" },
                                   (Member[]){ { "audit.csv", .text = TRAIL }, { 0 } });

  for (guint i = 0; i < 2000; i++)
    {
      g_autofree char *password = g_strdup_printf ("%u", i);
      g_autoptr (TgArchive) archive =
          tg_archive_open (bytes, "package", &(TgArchiveOptions){ .password = password }, NULL);
      g_autoptr (GError) error = NULL;
      TgArchiveMember member;
      char buffer[64];

      g_assert_true (tg_archive_next (archive, &member, NULL));
      while (tg_archive_read (archive, buffer, sizeof buffer, &error) > 0)
        continue;
      g_assert_error (error, TG_ERROR, TG_ERROR_NEEDS_PASSWORD);
    }
}

static void
test_checksums (void)
{
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA1, TRAIL, -1);
  g_autofree char *list = g_strconcat (digest, "  audit.csv\n", NULL);
  g_autoptr (TgSnapshot) rebuilt = NULL;

  write_package (
      NULL,
      (Member[]){ { "audit.csv", .text = HEADER ENTRY }, { "SHA1SUMS", .text = list }, { 0 } });
  fixture_assert_refused ("package", TG_ERROR_MALFORMED, "package/audit.csv: The file was changed");

  write_package (NULL, (Member[]){ { "audit.csv", .text = TRAIL },
                                   { "SHA1SUMS", .text = list },
                                   { "letter", .text = "x" },
                                   { 0 } });
  fixture_import ("package");
  rebuilt = rebuild ();
  assert_noted (tg_snapshot_get_trail (rebuilt), "package/SHA1SUMS",
                "1 file listed here matched its checksum. 1 other file");
}

static void
test_old_workbook (void)
{
  static const char xls[] = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1W\0o\0r\0k\0b\0o\0o\0k\0";
  g_autoptr (GBytes) bytes = g_bytes_new_static (xls, sizeof xls);
  g_autoptr (TgSnapshot) snapshot = NULL;

  g_free (tg_test_write ("audit.xls", xls, sizeof xls));
  fixture_assert_refused ("audit.xls", TG_ERROR_UNSUPPORTED, "save it as xlsx");

  write_package (NULL,
                 (Member[]){ { "audit.csv", .text = TRAIL }, { "old", .bytes = bytes }, { 0 } });
  fixture_import ("package");
  snapshot = fixture_snapshot ();
  assert_noted (tg_snapshot_get_trail (snapshot), "package/old", "save it as xlsx");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_data_func ("/case/password/zipcrypto", "encryption=zipcrypt", test_password);
  g_test_add_data_func ("/case/password/aes", "encryption=aes256", test_password);
  g_test_add_func ("/case/password/many-wrong", test_many_wrong_passwords);
  g_test_add_func ("/case/checksums", test_checksums);
  g_test_add_func ("/case/old-workbook", test_old_workbook);
  return g_test_run ();
}
