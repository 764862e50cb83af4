/* Bags and lists of checksums. Every listed file holds "abc", whose digests are published. */
#include "import/package/package-support.h"

#define MD5 "900150983cd24fb0d6963f7d28e17f72"
#define SHA1 "A9993E364706816ABA3E25717850C26C9CD0D89D"
#define SHA256 "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
#define SHA512                                                                                     \
  "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a"                               \
  "2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f"

#define MAX_MEMBERS 8
#define DECLARATION "bag/bagit.txt", "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"

/* @files alternates names and contents. Gives the verdicts, or the error's message. */
static char *
verify (const char *const *files)
{
  Member members[MAX_MEMBERS + 1] = { 0 };
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) unpacked = NULL;
  GString *out = g_string_new (NULL);

  for (gsize i = 0; files[2 * i] != NULL; i++)
    members[i] = (Member){ files[2 * i], .text = files[2 * i + 1] };
  bytes = pack (&zip_packing, members);
  unpacked = unpack_bytes (bytes, &error);
  if (error != NULL)
    g_string_append (out, error->message);
  for (guint i = 0; unpacked != NULL && i < unpacked->len; i++)
    {
      const TgPackageFile *file = unpacked->pdata[i];

      if (file->n_verified > 0)
        g_string_append_printf (out, "[%u verified, %u not]", file->n_verified, file->n_unlisted);
    }
  return g_string_free (g_string_append (out, out->len == 0 ? "no list" : ""), FALSE);
}

#define assert_verdict(words, ...)                                                                 \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *verdict = verify ((const char *const[]){ __VA_ARGS__, NULL });                \
    tg_assert_contains (verdict, (words));                                                         \
  }                                                                                                \
  G_STMT_END

static void
test_forms (void)
{
  static const char *const lists[][2] = {
    { "SHA256SUMS", SHA256 "  a b.csv\n" },
    { "anything", "# made on export\n\n" MD5 " *./a b.csv\r\n" },
    { "sha1sum.txt", "\xEF\xBB\xBF" SHA1 "\tA B.CSV" },
    { "hashes", "SHA512 (a b.csv) = " SHA512 "\n" },
    { "hashes", "SHA2-256(a b.csv)= " SHA256 "\n" },
    { "a b.csv.sha256", SHA256 "\n" },
    { "a b.csv.md5.txt", MD5 "  former name.csv\n" },
    { "hashes", MD5 "  C:\\exports\\a b.csv\n" },
    { "MD5SUMS", "d41d8cd98f00b204e9800998ecf8427e  MD5SUMS\n" MD5 "  a b.csv\n" },
    { "SHA256SUMS.asc", "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n" SHA256
                        "  a b.csv\n-----BEGIN PGP SIGNATURE-----\nxyz\n" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    {
      assert_verdict ("[1 verified, 0 not]", lists[i][0], lists[i][1], "a b.csv", "abc");
      assert_verdict ("delivery/a b.csv: The file was changed", lists[i][0], lists[i][1], "a b.csv",
                      "abd");
      assert_verdict ("is not in the package", lists[i][0], lists[i][1], "other.csv", "abc");
    }
}

/* Digests are joined to the rest of their lines on purpose. */
// NOLINTBEGIN(bugprone-suspicious-missing-comma)

static void
test_paths (void)
{
  assert_verdict ("[4 verified, 1 not]", "in/MD5SUMS",
                  MD5 "  sub\\e\xCC\x81\n\\" MD5 "  x\\ny\n" MD5 "  ../up\n" MD5 "  sub/b\n",
                  "in/sub/é", "abc", "in/x\ny", "abc", "up", "abc", "in/sub/b", "abc", "in/c", "",
                  "d", "");
  assert_verdict ("“a.csv” has a checksum here", "a.csv.md5", MD5);
  assert_verdict ("was changed", "MD5SUMS", MD5 "  a\n", "a", "abc", "a", "its twin");
  assert_verdict ("MD5SUMS, line 2: This line", "MD5SUMS", MD5 "  a\n9001509", "a", "abc");
}

static void
test_not_lists (void)
{
  assert_verdict ("no list", "ids.tsv", MD5 "\tcrc1\n" MD5 "\tcrc2\n");
  assert_verdict ("no list", "notes.txt", MD5 "  was the old id\nof this study\n");
  assert_verdict ("no list", "B2SUMS", SHA512 "  a\n", "a", "other");
  assert_verdict ("no list", "checksums.txt", "See the letter.\n");
}

static void
test_bag (void)
{
  const char *const manifest = SHA512 " data/100%25%0A.csv\n" SHA512 "  data/5%\n";

  assert_verdict ("[2 verified, 0 not][1 verified, 0 not]", DECLARATION, "bag/manifest-sha512.txt",
                  manifest, "bag/tagmanifest-md5.txt", MD5 " note\n", "bag/note", "abc",
                  "bag/bag-info.txt", "Source-Organization: Sponsor\r\nPayload-Oxum: 6.2\r\n",
                  "bag/data/100%\n.csv", "abc", "bag/data/5%", "abc");
  assert_verdict ("line 2: “data/5%” has a checksum here", DECLARATION, "bag/manifest-sha512.txt",
                  manifest, "bag/data/100%\n.csv", "abc");
  assert_verdict ("bag/note: The file was changed", DECLARATION, "bag/tagmanifest-md5.txt",
                  MD5 " note\n", "bag/note", "");
  assert_verdict ("bag/data/b: The file is in a BagIt bag, but in none", DECLARATION,
                  "bag/manifest-md5.txt", MD5 " data/a\n", "bag/data/a", "abc", "bag/data/b",
                  "abc");
  assert_verdict ("but in none", DECLARATION, "bag/data/a", "abc");
  assert_verdict ("is 6.2 in bag-info.txt, but what it holds comes to 3.1", DECLARATION,
                  "bag/manifest-md5.txt", MD5 " data/a\n", "bag/data/a", "abc", "bag/bag-info.txt",
                  "Payload-Oxum: 6.2\n");
}

// NOLINTEND(bugprone-suspicious-missing-comma)

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/checksums/forms", test_forms);
  g_test_add_func ("/import/checksums/paths", test_paths);
  g_test_add_func ("/import/checksums/not-lists", test_not_lists);
  g_test_add_func ("/import/checksums/bag", test_bag);
  return g_test_run ();
}
