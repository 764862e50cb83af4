/* Every row of the manual's table of what verification finds, and its openssl recipe. */
#include "core/tg-digest.h"
#include "log/tg-log-fixture.h"

#include <glib/gstdio.h>

/* Case created, note, enrolment, decision, note. */
#define N_LINES 5

typedef struct
{
  TgLog *log;
  char *path;
  char *text;
  GStrv lines;
} Fixture;

static void
set_up (Fixture *f, gconstpointer unused)
{
  f->log = fixture_create ("a");
  fixture_note (f->log, "early");
  fixture_decide (f->log, fixture_monitor (), "finding-1", TG_VERDICT_ISSUE);
  fixture_note (f->log, "tail");
  f->path = fixture_chain_path (f->log, "a", 0);
  f->text = fixture_read (f->path);
  f->lines = g_strsplit (f->text, "\n", -1);
}

static void
tear_down (Fixture *f, gconstpointer unused)
{
  tg_log_free (f->log);
  g_free (f->path);
  g_free (f->text);
  g_strfreev (f->lines);
}

/* @order lists line numbers: "1245" leaves out the third. */
static void
write_lines (const Fixture *f, const char *order)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (const char *number = order; *number != '\0'; number++)
    g_string_append_printf (text, "%s\n", f->lines[*number - '1']);
  fixture_write (f->path, text->str, -1);
}

/* Replaces text and then mends every hash and link, as someone without the key could. A line that
 * no longer claims to be signed loses its signature. */
static void
rewrite (const Fixture *f, const char *from, const char *to)
{
  g_autoptr (GString) text = g_string_new (f->text);
  g_autoptr (GString) mended = g_string_new (NULL);

  g_assert_cmpuint (g_string_replace (text, from, to, 0), >, 0);
  while (text->len > 0)
    {
      g_autofree char *line = g_strndup (text->str, strcspn (text->str, "\n"));
      g_auto (GStrv) fields = g_strsplit (line, "\t", -1);
      g_autofree char *hash = tg_digest_hex_of (fields[0], strlen (fields[0]));

      g_string_append_printf (mended, "%s\t%s", fields[0], hash);
      if (strstr (fields[0], "\"signed\":") != NULL)
        g_string_append_printf (mended, "\t%s", fields[2]);
      g_string_append_c (mended, '\n');
      g_string_erase (text, 0, (gssize) strlen (line) + 1);
      g_string_replace (text, fields[1], hash, 0);
    }
  fixture_write (f->path, mended->str, -1);
}

static void
test_every_byte (Fixture *f, gconstpointer unused)
{
  const gsize length = strlen (f->text);
  guint line = 1;

  fixture_forget ();
  for (gsize i = 0; i < length; i++)
    {
      const char original = f->text[i];
      const char others[] = {
        (char) (original ^ 1), (char) (original ^ 0x20), (char) (original ^ 0x80), '\0', '\t', '\n'
      };
      g_autofree char *place = g_strdup_printf ("%s, line %u:", strrchr (f->path, '/'), line);

      for (gsize k = 0; k < sizeof others; k++)
        {
          g_autoptr (TgLogReport) report = NULL;

          if (others[k] == original)
            continue;
          f->text[i] = others[k];
          fixture_write (f->path, f->text, (gssize) length);
          report = fixture_verify ("a");
          g_assert_cmpuint (report->problems->len, ==, 1);
          tg_assert_contains (((GError *) g_ptr_array_index (report->problems, 0))->message, place);
        }
      f->text[i] = original;
      line += original == '\n' ? 1 : 0;
    }
  g_assert_cmpuint (line, ==, N_LINES + 1);
}

static void
test_removed_or_reordered (Fixture *f, gconstpointer unused)
{
  static const char *const cases[][2] = {
    { "2345", "line 1:" },  { "1345", "line 2:" },  { "1245", "line 3:" },  { "1235", "line 4:" },
    { "21345", "line 1:" }, { "13245", "line 2:" }, { "12354", "line 4:" }, { "123445", "line 5:" },
  };

  fixture_forget ();
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      write_lines (f, cases[i][0]);
      fixture_assert_damaged ("a", cases[i][1], "removed, repeated or reordered");
    }
}

static void
test_rehashed (Fixture *f, gconstpointer unused)
{
  static const char *const cases[][4] = {
    { "early", "other", "line 3:", "signature does not match" },
    { "finding-1", "finding-2", "line 4:", "signature does not match" },
    { "Site Monitor", "Inspector", "line 3:", "signature does not match" },
    { "\"signed\":", "\"other\":", "line 3:", "must be signed" },
    { "\"tail\"", "\"tail\"/**/", "line 5:", "format" },
    { "\"sequence\":5", "\"sequence\":\"5\"", "line 5:", "format" },
  };

  fixture_forget ();
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      rewrite (f, cases[i][0], cases[i][1]);
      fixture_assert_damaged ("a", cases[i][2], cases[i][3]);
    }
  rewrite (f, tg_log_get_case_id (f->log), "0123456789abcdef0123456789abcdef");
  fixture_assert_damaged ("a", "line 3:", "signature does not match");
}

static void
test_rehashed_tail (Fixture *f, gconstpointer unused)
{
  rewrite (f, "\"tail\"", "\"other\"");
  fixture_assert_damaged ("a", "line 5:", "rewritten");
  fixture_copy ("a", "b");
  fixture_assert_damaged ("b", "line 5:", "rewritten");
  fixture_forget ();
  fixture_assert_sound ("a", N_LINES);
}

static void
test_cut_tail (Fixture *f, gconstpointer unused)
{
  g_autoptr (JsonObject) body = json_object_new ();

  fixture_write (f->path, f->text, (gssize) strlen (f->text) - 10);
  fixture_assert_damaged ("a", "line 5:", "cut short");
  write_lines (f, "123");
  fixture_assert_damaged ("a", "line 4:", "reach entry 5");
  g_assert_false (tg_log_append (f->log, "note", body, NULL));
  fixture_forget ();
  fixture_assert_sound ("a", 3);
}

static void
test_deleted_chain (Fixture *f, gconstpointer unused)
{
  g_autoptr (TgLog) copy = NULL;
  g_autofree char *first = fixture_chain_path (f->log, "b", 0);
  g_autofree char *second = NULL;

  fixture_copy ("a", "b");
  copy = fixture_open_log ("b");
  fixture_note (copy, "second chain");
  fixture_copy ("b", "a");
  g_assert_true (tg_log_refresh (f->log, NULL));
  second = fixture_chain_path (f->log, "a", N_LINES);
  g_assert_no_errno (g_remove (second));
  fixture_assert_damaged ("a", strrchr (second, '/'), "was deleted");

  fixture_forget ();
  g_assert_no_errno (g_remove (first));
  fixture_assert_damaged ("b", "line 1:", "deleted, cut short or rewritten");
}

static void
test_foreign_chain (Fixture *f, gconstpointer unused)
{
  tg_log_free (fixture_create ("other"));
  fixture_copy ("other", "a");
  fixture_assert_damaged ("a", "line 1:", "another case");
}

static void
test_newer_format (Fixture *f, gconstpointer unused)
{
  g_autoptr (GError) error = NULL;

  rewrite (f, "\"format\":1", "\"format\":2");
  g_assert_false (tg_log_refresh (f->log, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NEWER);
}

static void
assert_recipe_says (const Fixture *f, gboolean passes, const char *words)
{
  g_autofree char *script = g_test_build_filename (G_TEST_DIST, "../data/seal/check.sh", NULL);
  g_autoptr (GSubprocess) shell =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE, NULL,
                        "/bin/sh", script, f->path, NULL);
  g_autofree char *output = NULL;

  g_assert_true (g_subprocess_communicate_utf8 (shell, NULL, NULL, &output, NULL, NULL));
  tg_assert_contains (output, words);
  g_assert_cmpint (g_subprocess_get_successful (shell), ==, passes);
}

static void
test_openssl_recipe (Fixture *f, gconstpointer unused)
{
  g_autofree char *signed_by =
      g_strconcat ("line 4: signed by ", tg_identity_get_public_key (fixture_monitor ()), NULL);

  assert_recipe_says (f, TRUE, signed_by);
  rewrite (f, "finding-1", "finding-2");
  assert_recipe_says (f, FALSE, "line 4: wrong signature");
  write_lines (f, "1345");
  assert_recipe_says (f, FALSE, "line 2: broken link");
  *strstr (f->text, "early") = 'E';
  fixture_write (f->path, f->text, -1);
  assert_recipe_says (f, FALSE, "line 2: wrong hash");
}

static void
add (const char *path, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  add ("/review/tampering/every-byte", test_every_byte);
  add ("/review/tampering/removed-or-reordered", test_removed_or_reordered);
  add ("/review/tampering/rehashed", test_rehashed);
  add ("/review/tampering/rehashed-tail", test_rehashed_tail);
  add ("/review/tampering/cut-tail", test_cut_tail);
  add ("/review/tampering/deleted-chain", test_deleted_chain);
  add ("/review/tampering/foreign-chain", test_foreign_chain);
  add ("/review/tampering/newer-format", test_newer_format);
  add ("/review/tampering/openssl-recipe", test_openssl_recipe);
  return g_test_run ();
}
