#include "support/tg-test.h"

#include <locale.h>

static const TgTestSuite *suites;
static char *cli;

void
tg_test_add_suite (TgTestSuite *suite)
{
  suite->next = suites;
  suites = suite;
}

const TgTestSuite *
tg_test_find_suite (const char *file)
{
  const TgTestSuite *suite = suites;

  while (suite != NULL && !g_str_has_suffix (suite->file, file))
    suite = suite->next;
  return suite;
}

const char *
tg_test_get_cli (void)
{
  return cli;
}

void
tg_test_init (int *argc, char ***argv)
{
  g_autofree char *built = NULL;

  setlocale (LC_ALL, "");
  g_test_init (argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  built = g_canonicalize_filename (g_test_get_dir (G_TEST_BUILT), NULL);
  cli = g_canonicalize_filename ("../src/cli/trailglass-cli", built);
}

char *
tg_test_scratch_path (const char *name)
{
  char *path = g_build_filename (g_get_home_dir (), "scratch", name, NULL);
  g_autofree char *parent = g_path_get_dirname (path);

  g_assert_no_errno (g_mkdir_with_parents (parent, 0700));
  return path;
}

char *
tg_test_write (const char *name, const char *contents, gssize length)
{
  g_autoptr (GError) error = NULL;
  char *path = tg_test_scratch_path (name);

  g_file_set_contents_full (path, contents, length, G_FILE_SET_CONTENTS_CONSISTENT, 0600, &error);
  g_assert_no_error (error);
  return path;
}

char *
tg_test_shared_path (const char *relative_path)
{
  const char *folder = g_getenv ("TG_SHARED");
  g_autofree char *path =
      folder != NULL ? g_build_filename (folder, relative_path, NULL)
                     : g_test_build_filename (G_TEST_DIST, "../../shared", relative_path, NULL);

  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return g_canonicalize_filename (path, NULL);

  g_test_skip_printf ("the public sample %s is absent", relative_path);
  return NULL;
}

void
tg_test_assert_page_is_current (const char *name, const char *text)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "docs", name, NULL);
  g_autofree char *written = NULL;

  if (g_getenv ("TG_UPDATE_MANUAL") != NULL)
    g_assert_true (g_file_set_contents (path, text, -1, NULL));
  g_assert_true (g_file_get_contents (path, &written, NULL, NULL));
  if (!g_str_equal (written, text))
    g_test_fail_printf ("%s is out of date. Run this test with TG_UPDATE_MANUAL=1.", path);
}

void
tg_test_assert_contains (const char *text, const char *part, const char *file, int line,
                         const char *function)
{
  g_autofree char *message = NULL;

  if (text != NULL && strstr (text, part) != NULL)
    return;

  message = g_strdup_printf ("expected “%s” in: %s", part, text != NULL ? text : "(null)");
  g_assertion_message (G_LOG_DOMAIN, file, line, function, message);
}

TgIdentity *
tg_test_create_identity (const char *id, const char *name, const char *passphrase)
{
  TgIdentity *identity = tg_identity_create (id, name, passphrase, NULL);

  g_assert_nonnull (identity);
  return identity;
}

/* GLib's harness leaks each test's folder names, in a way that no suppression can single out. Leaks
 * are looked for in the commands that the tests run. */
int __lsan_is_turned_off (void);

int
__lsan_is_turned_off (void)
{
  return 1;
}
