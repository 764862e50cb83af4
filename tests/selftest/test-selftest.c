/* The self-test passes, leaves no trace, and fails when it should. The arguments are the paths of
 * trailglass-cli and of a copy of it with one check broken. */
#include "analysis/checks/tg-check.h"
#include "report/kinds/pdf-support.h"
#include "selftest/tg-selftest.h"
#include "support/tg-test.h"

static const char *broken_program;

static char *
make_folder (const char *name)
{
  char *folder = tg_test_scratch_path (name);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  return folder;
}

static void
assert_empty (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  g_assert_cmpstr (g_dir_read_name (dir), ==, NULL);
}

/* Returns what it printed. @setting is one more variable of its environment. */
static char *
run (const char *path, const char *output, const char *setting, int status)
{
  g_autofree char *own = make_folder ("own"), *temporary = make_folder ("temporary");
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
  g_autoptr (GSubprocess) process = NULL;
  char *printed = NULL;

  g_subprocess_launcher_setenv (launcher, "XDG_DATA_HOME", own, TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_STATE_HOME", own, TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_CONFIG_HOME", own, TRUE);
  g_subprocess_launcher_setenv (launcher, "TMPDIR", temporary, TRUE);
  g_subprocess_launcher_unsetenv (launcher, "G_TEST_TMPDIR"); /* A later GLib prefers it. */
  g_subprocess_launcher_setenv (launcher, "TZ", "Pacific/Kiritimati", TRUE);
  process = g_subprocess_launcher_spawn (launcher, NULL, "env", setting, path, "selftest",
                                         "--output", output, NULL);
  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, &printed, NULL, NULL));
  g_test_message ("%s", printed);
  g_assert_cmpint (g_subprocess_get_exit_status (process), ==, status);
  assert_empty (own);
  assert_empty (temporary);
  return printed;
}

static void
test_passes (void)
{
  g_autofree char *output = tg_test_scratch_path ("report.pdf");
  g_autofree char *printed = run (tg_test_get_cli (), output, "LANGUAGE=en", 0);
  g_autofree char *text = pdf_read (output);
  g_autoptr (GMappedFile) file = g_mapped_file_new (tg_test_get_cli (), FALSE, NULL);
  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes);
  g_autofree char *glib =
      g_strdup_printf ("GLib %u.%u.%u", glib_major_version, glib_minor_version, glib_micro_version);

  tg_assert_contains (printed, "PASSED: all");
  tg_assert_contains (text, "PASSED: all");
  tg_assert_contains (text, hash);
  tg_assert_contains (text, glib);
  tg_assert_contains (text, "(UTC+14:00)");
  tg_assert_contains (text, "release this installation");
  g_assert_false (g_regex_match_simple ("\\bFAIL(ED)?\\b", text, 0, 0));
  g_assert_null (strstr (text, "In this locale"));
  for (guint i = 0; i < tg_checks_get_count (); i++)
    tg_assert_contains (text, tg_checks_get (i)->id);
}

static void
test_broken_check (void)
{
  g_autofree char *output = tg_test_scratch_path ("report.pdf");
  g_autofree char *printed = run (broken_program, output, "LANGUAGE=en", 1);
  g_auto (GStrv) pages = pdf_read_pages (output);

  tg_assert_contains (printed, "late-change: fires");
  tg_assert_contains (printed, "FAILED: 2 of");
  tg_assert_contains (pages[0], "FAILED: 2 of");
  g_assert_null (strstr (pages[0], "release this installation"));
  tg_assert_contains (pages[1], "late-change");
  for (GStrv page = pages; *page != NULL && **page != '\0'; page++)
    tg_assert_contains (*page, "Self-test: FAILED");
}

static void
test_refusals (void)
{
  g_autofree char *output = tg_test_scratch_path ("report.pdf");
  g_autofree char *misnamed = run (tg_test_get_cli (), "report.csv", "LANGUAGE=en", 2);
  g_autofree char *homeless = run (tg_test_get_cli (), output, "TMPDIR=/nonexistent", 1);

  tg_assert_contains (misnamed, "must end in .pdf");
  tg_assert_contains (homeless, "Set TMPDIR");
  g_assert_false (g_file_test (output, G_FILE_TEST_EXISTS));
}

static gboolean
has_failure (const TgSelftest *test, const char *check, const char *actual)
{
  for (guint i = 0; i < test->results[TG_SELFTEST_CHECKS]->len; i++)
    {
      const TgSelftestResult *result = test->results[TG_SELFTEST_CHECKS]->pdata[i];

      if (!result->passed && g_str_equal (result->subject, check)
          && g_str_has_prefix (result->actual, actual))
        return TRUE;
    }
  return FALSE;
}

static void
find_nothing (TgCheckRun *run)
{
}

/* It changes the registry for good, and so is the last test. */
static void
test_every_check_can_fail (void)
{
  g_autoptr (TgSelftest) test = NULL;
  const char *const renamed = tg_checks_get (0)->id;

  for (guint i = 0; i < tg_checks_get_count (); i++)
    ((TgCheck *) tg_checks_get (i))->run = find_nothing;
  ((TgCheck *) tg_checks_get (0))->id = "newly-added";

  test = tg_selftest_run_part (TG_SELFTEST_CHECKS, NULL);
  g_assert_true (has_failure (test, "newly-added", "It has no case."));
  g_assert_true (has_failure (test, renamed, "It is not in the program."));
  for (guint i = 1; i < tg_checks_get_count (); i++)
    g_assert_true (has_failure (test, tg_checks_get (i)->id, "Clear"));
}

static void
cancel_once_begun (const char *stage, double fraction, gpointer cancellable)
{
  if (fraction > 0.02)
    g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_assert_null (
      tg_selftest_run (&(TgProgress){ cancellable, cancel_once_begun, cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false (g_file_test (g_get_user_state_dir (), G_FILE_TEST_EXISTS));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_assert_cmpint (argc, ==, 2);
  broken_program = argv[1];
  g_test_add_func ("/selftest/passes", test_passes);
  g_test_add_func ("/selftest/broken-check", test_broken_check);
  g_test_add_func ("/selftest/refusals", test_refusals);
  g_test_add_func ("/selftest/cancel", test_cancel);
  g_test_add_func ("/selftest/every-check-can-fail", test_every_check_can_fail);
  return g_test_run ();
}
