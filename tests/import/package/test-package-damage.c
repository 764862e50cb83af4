/* A damaged archive gives an error or all of its true contents, and never anything between. */
#include "import/package/package-support.h"

#include "core/tg-error.h"
#include "core/tg-limits.h"
#include "import/package/tg-archive.h"

static const Member members[] = {
  { "first.csv", .text = "subject,value\n001,72\n002,68\n" },
  { "second.csv", .text = "subject,value\n003,81\n" },
  { NULL },
};

/* The members' bytes, each ended by a bar. NULL for an archive that is refused. */
static char *
read_contents (GBytes *bytes)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgArchive) archive = tg_archive_open (bytes, "delivery", NULL, &error);
  g_autoptr (GString) out = g_string_new (NULL);
  TgArchiveMember member;

  while (error == NULL && tg_archive_next (archive, &member, &error) && member.name != NULL)
    {
      char buffer[4096];
      gssize length;

      while (member.is_file
             && (length = tg_archive_read (archive, buffer, sizeof buffer, &error)) > 0)
        g_string_append_len (out, buffer, length);
      g_string_append_c (out, '|');
    }
  if (error == NULL)
    return g_strdup (out->str);
  g_assert_true (error->domain == TG_ERROR);
  g_assert_true (g_str_has_prefix (error->message, "delivery"));
  return NULL;
}

static gboolean
is_misread (GBytes *bytes)
{
  g_autofree char *expected = g_strconcat (members[0].text, "|", members[1].text, "|", NULL);
  g_autofree char *actual = tg_archive_recognize (bytes) ? read_contents (bytes) : NULL;

  return actual != NULL && !g_str_equal (actual, expected);
}

static void
test_cut_anywhere (gconstpointer data)
{
  const Packing *packing = data;
  g_autoptr (GBytes) whole = pack (packing, members);
  g_autofree char *contents = read_contents (whole);

  g_assert_nonnull (contents);
  for (gsize length = 1; length < g_bytes_get_size (whole); length++)
    {
      g_autoptr (GBytes) cut = g_bytes_new (g_bytes_get_data (whole, NULL), length);
      g_autofree char *partial = tg_archive_recognize (cut) ? read_contents (cut) : NULL;

      /* A plain tar is whole once the first block of its end marker is there. */
      if (packing->filter != NULL ? partial != NULL : is_misread (cut))
        g_test_fail_printf ("accepted when cut to %zu bytes", length);
    }
}

/* A tar has none for its members' bytes, and libarchive 3.6 writes zstd without one. */
static gboolean
has_checksum (const Packing *packing)
{
  return packing != &tar_packing && g_strcmp0 (packing->filter, "zstd") != 0;
}

static void
test_changed_anywhere (gconstpointer data)
{
  const Packing *packing = data;
  g_autoptr (GBytes) whole = pack (packing, members);
  const gsize size = g_bytes_get_size (whole);

  for (gsize at = 0; at < size; at++)
    {
      guint8 *copy = g_memdup2 (g_bytes_get_data (whole, NULL), size);
      g_autoptr (GBytes) changed = g_bytes_new_take (copy, size);

      copy[at] ^= 0x04;
      if (is_misread (changed) && has_checksum (packing))
        g_test_fail_printf ("misread with byte %zu of %zu changed", at, size);
    }
}

static void
test_message (void)
{
  g_autoptr (GBytes) whole = pack (&tar_packing, members);
  g_autoptr (GBytes) cut = g_bytes_new_from_bytes (whole, 0, 3 * 512 + 5);
  g_autoptr (GBytes) outer =
      pack (&zip_packing, (Member[]){ { "inner.tar", .bytes = cut }, { NULL } });
  g_autoptr (GError) error = NULL;

  g_assert_null (unpack_bytes (outer, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_MALFORMED);
  tg_assert_contains (error->message, "delivery/inner.tar");
  tg_assert_contains (error->message, "second.csv");
  tg_assert_contains (error->message, "ask its sender");
}

static void
test_encrypted (gconstpointer options)
{
  g_autoptr (GBytes) bytes = pack (&(Packing){ .format = "zip", .options = options }, members);
  g_autoptr (GError) error = NULL;

  g_assert_null (unpack_bytes (bytes, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NEEDS_PASSWORD);
}

static void
test_depth_limit (void)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static ("core", 4);
  g_autoptr (GError) error = NULL;

  for (guint depth = 0; depth <= TG_MAX_ARCHIVE_DEPTH; depth++)
    {
      g_autoptr (GBytes) inner = bytes;
      g_autoptr (GPtrArray) files = unpack_bytes (inner, &error);

      g_assert_no_error (error);
      g_assert_cmpuint (files->len, ==, depth + 1);
      bytes = pack (&zip_packing, (Member[]){ { "in", .bytes = inner }, { NULL } });
    }
  g_assert_null (unpack_bytes (bytes, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_LIMIT);
}

static void
test_expansion_limit (void)
{
  const gsize size = TG_EXPANSION_ALLOWANCE_BYTES + 1;
  g_autoptr (GBytes) zeroes = g_bytes_new_take (g_malloc0 (size), size);
  g_autoptr (GBytes) bytes = pack (&(Packing){ .format = "paxr", .filter = "zstd" },
                                   (Member[]){ { "zeroes", .bytes = zeroes }, { NULL } });
  g_autoptr (GError) error = NULL;

  g_assert_null (unpack_bytes (bytes, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_LIMIT);
}

static void
test_absent (void)
{
  g_autofree char *path = tg_test_scratch_path ("absent.zip");
  g_autoptr (GError) error = NULL;

  g_assert_null (unpack_path (path, NULL, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NOT_FOUND);
  tg_assert_contains (error->message, "absent.zip");
}

static void
test_cancelled (void)
{
  g_autofree char *path = tg_test_write ("audit.csv", "a,b", -1);
  g_autofree char *evidence = dup_evidence_folder ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (GDir) dir = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (unpack_path (path, &(TgProgress){ .cancellable = cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  dir = g_dir_open (evidence, 0, NULL);
  g_assert_null (g_dir_read_name (dir));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  add_test_for_each_packing ("/package/cut-anywhere", test_cut_anywhere);
  add_test_for_each_packing ("/package/changed-anywhere", test_changed_anywhere);
  g_test_add_func ("/package/message", test_message);
  g_test_add_data_func ("/package/encrypted/traditional", "encryption=zipcrypt", test_encrypted);
  g_test_add_data_func ("/package/encrypted/aes", "encryption=aes256", test_encrypted);
  g_test_add_func ("/package/depth-limit", test_depth_limit);
  g_test_add_func ("/package/expansion-limit", test_expansion_limit);
  g_test_add_func ("/package/absent", test_absent);
  g_test_add_func ("/package/cancelled", test_cancelled);
  return g_test_run ();
}
