/* Each command that writes is killed, failed and starved of room at every one of its file calls in
 * turn, until it has no Nth call. Nothing here depends on what those calls are. */
#include "case/handover/tg-case-verify.h"
#include "faults/fault-injector.h"
#include "faults/fault-support.h"
#include "log/tg-log-file.h"

#include <archive.h>
#include <archive_entry.h>
#include <signal.h>
#include <sqlite3.h>

typedef struct
{
  const char *name;
  void (*prepare) (void); /* May be NULL. */
  const char *command;

  /* For a command that writes into out/: what the file at @path holds. */
  char *(*describe_output) (const char *path);

  /* What a kill leaves is cleared only by trying again, since there is no case to open. */
  gboolean is_repeated;
  gboolean has_names_only;

  /* For a large case, whose other calls are those of a small one: how the paths begin at which the
   * faults strike. They are the index's, and so no command fails for them. */
  const char *place;
} Scenario;

static void
import_first (void)
{
  run ("import CASE first");
}

static void
import_both (void)
{
  import_first ();
  run ("import CASE second");
}

static void
lose_index (void)
{
  import_first ();
  run_shell ("rm " CASE_NAME "/index.db");
}

/* The reader is blinded, and has no columns of their own yet. */
static void
lose_view (void)
{
  g_autofree char *shown = NULL;

  g_free (tg_test_write ("first/plan.ini", "[items]\nblinded = *\n", -1));
  import_first ();
  shown = describe_case ();
  tg_assert_contains (shown, " [blinded 2]\n");
  run_shell ("rm " CASE_NAME "/cache.db-*-columns");
}

/* Enough events for their ids to fill a huge page, which then settles. */
static void
import_many (void)
{
  g_autoptr (GString) text = g_string_new ("timestamp,type\n");

  for (guint i = 0; i < 176000; i++)
    g_string_append_printf (text, "2023-01-%02uT%02u:%02u:%02uZ,OTHER\n", 1 + i / 86400,
                            i / 3600 % 24, i / 60 % 60, i % 60);
  g_free (tg_test_write ("first/many.csv", text->str, -1));
  import_first ();
  run_shell ("rm first/many.csv; test -f " CASE_NAME "/index.db-columns-settled");
}

static void
lose_large_index (void)
{
  import_many ();
  run_shell ("rm " CASE_NAME "/index.db");
}

/* What comes back lengthens one chain, adds another, and names files that the case lacks. */
static void
work_elsewhere (void)
{
  import_first ();
  run_shell ("cp -r " CASE_NAME " near");
  run ("export-log near --output early.tglog");
  run ("merge CASE early.tglog");
  run ("import near second");
  run_shell ("cp -r near far");
  run ("decide far FINDING --decision issue --comment Unexplained" SIGNED);
  run ("export-log far --output far.tglog");
  run ("seal far --output far.zip" SIGNED);
  run_shell ("rm -r near far");
}

static void
merge_without_evidence (void)
{
  work_elsewhere ();
  run ("merge CASE far.tglog");
}

static void
keep_only_seal (void)
{
  import_first ();
  run ("seal CASE --output case.zip" SIGNED);
  run_shell ("rm -r " CASE_NAME);
}

static void
export_earlier (void)
{
  import_first ();
  g_free (tg_test_write ("out/events.csv", "an earlier export", -1));
}

static char *
read_text (const char *path)
{
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static char *
read_seal (const char *path)
{
  g_autoptr (TgCaseReport) report = tg_case_verify (path, NULL, NULL);

  g_assert_true (report != NULL && tg_case_report_check (report, NULL));
  return g_strdup_printf ("a seal of %u files", report->n_evidence_files);
}

static char *
read_log (const char *path)
{
  g_autoptr (TgLogReport) report = tg_log_file_read (path, NULL);

  g_assert_nonnull (report);
  return g_strdup (report->case_id);
}

static char *
read_workbook (const char *path)
{
  struct archive *zip = archive_read_new ();
  GString *members = g_string_new (NULL);
  struct archive_entry *entry;
  static char bytes[1 << 20];
  int status;

  archive_read_support_format_zip (zip);
  g_assert_cmpint (archive_read_open_filename (zip, path, 4096), ==, ARCHIVE_OK);
  while ((status = archive_read_next_header (zip, &entry)) == ARCHIVE_OK)
    g_string_append_printf (members, "%s %ld\n", archive_entry_pathname (entry),
                            (long) archive_read_data (zip, bytes, sizeof bytes));
  g_assert_cmpint (status, ==, ARCHIVE_EOF);
  archive_read_free (zip);
  return g_string_free (members, FALSE);
}

static int
append_row (void *text, int n_cells, char **cells, char **names)
{
  g_string_append_printf (text, "%s\n", cells[0]);
  return 0;
}

static char *
read_database (const char *path)
{
  GString *text = g_string_new (NULL);
  sqlite3 *database;

  sqlite3_open_v2 (path, &database, SQLITE_OPEN_READONLY, NULL);
  g_assert_cmpint (sqlite3_exec (database, "PRAGMA integrity_check; SELECT id FROM events",
                                 append_row, text, NULL),
                   ==, SQLITE_OK);
  sqlite3_close (database);
  return g_string_free (text, FALSE);
}

static const Scenario scenarios[] = {
  { "first-import", .command = "import CASE first", .is_repeated = TRUE },
  { "import", import_first, .command = "import CASE second" },
  { "import-not-held", merge_without_evidence, .command = "import CASE second" },
  { "withdraw", import_both, .command = "withdraw CASE delivery-2 --reason Mistaken" },
  { "rebuild", lose_index, .command = "info CASE" },
  { "rebuild-settled", lose_large_index, .command = "info CASE",
    .place = CASE_NAME "/index.db.new-columns-settled" },
  { "append", import_many, .command = "import CASE second", .place = CASE_NAME "/index.db-" },
  { "blinded-view", lose_view, .command = "findings CASE" },
  { "sign", import_first, .command = DECIDE },
  { "merge-log", work_elsewhere, .command = "merge CASE far.tglog" },
  { "merge-seal", work_elsewhere, .command = "merge CASE far.zip" },
  { "seal", import_first, "seal CASE --output out/case.zip" SIGNED, .describe_output = read_seal },
  { "restore", keep_only_seal, "restore CASE case.zip", .is_repeated = TRUE },
  { "export-log", import_first, "export-log CASE --output out/case.tglog",
    .describe_output = read_log },
  { "export-xlsx", import_first, "export CASE --output out/events.xlsx",
    .describe_output = read_workbook },
  { "export-sqlite", import_first, "export CASE --output out/events.sqlite",
    .describe_output = read_database },
  { "export-with-names-only", export_earlier, "events CASE --output out/events.csv", read_text,
    .is_repeated = TRUE, .has_names_only = TRUE },
};

typedef struct
{
  char *of_case;
  char *of_output;
} State;

static void
state_clear (State *self)
{
  g_free (self->of_case);
  g_free (self->of_output);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (State, state_clear)

static State
read_state (const Scenario *scenario)
{
  g_autofree char *listing = list_folder ("out");
  g_auto (GStrv) names = g_strsplit (listing, "\n", -1);
  GString *output = g_string_new (NULL);

  for (GStrv name = names; *name != NULL && **name != '\0'; name++)
    {
      g_autofree char *relative = g_build_filename ("out", *name, NULL);
      g_autofree char *path = tg_test_scratch_path (relative);
      g_autofree char *text = NULL;

      if (**name == '.' && scenario->has_names_only)
        continue;
      text = scenario->describe_output (path);
      g_string_append_printf (output, "%s: %s\n", *name, text);
    }
  return (State){ describe_case (), g_string_free (output, FALSE) };
}

static void
assert_state (const State *state, const State *expected)
{
  g_assert_cmpstr (state->of_case, ==, expected->of_case);
  g_assert_cmpstr (state->of_output, ==, expected->of_output);
}

/* The case and a file elsewhere cannot change in one step. The case goes first. */
static void
assert_before_or_after (const State *state, const State *before, const State *after)
{
  const gboolean has_output = !g_str_equal (state->of_output, before->of_output);

  if (has_output)
    assert_state (state, after);
  else if (!g_str_equal (state->of_case, before->of_case))
    g_assert_cmpstr (state->of_case, ==, after->of_case);
}

/* Temporary files are hidden. */
static void
assert_no_temporary_files (void)
{
  static const char *const folders[] = { ".", "out" };

  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++)
    {
      g_autofree char *names = list_folder (folders[i]);

      g_assert_false (g_str_has_prefix (names, "."));
    }
}

static void
check_outcome (const Scenario *scenario, const Outcome *outcome, const State *before,
               const State *after)
{
  g_auto (State) state = read_state (scenario);

  if (outcome->status == -SIGKILL)
    assert_before_or_after (&state, before, after);
  else if (outcome->status == 0)
    assert_state (&state, after);
  else
    {
      g_assert_cmpint (outcome->status, ==, 1);
      tg_assert_contains (outcome->err, "trailglass-cli: ");
      assert_state (&state, before);
    }

  if (scenario->is_repeated && outcome->status == -SIGKILL
      && g_str_equal (state.of_case, before->of_case))
    {
      g_auto (State) again = { 0 };

      run (scenario->command);
      again = read_state (scenario);
      assert_state (&again, after);
    }
  assert_no_temporary_files ();
}

/* Returns how many runs did not succeed. */
static guint
sweep (const Scenario *scenario, const char *kind, const Backup *backup, const State *before,
       const State *after)
{
  guint n_stopped = 0;

  for (guint n = 1;; n++)
    {
      g_autofree char *fault = g_strdup_printf ("%s %u", kind, n);
      g_auto (Outcome) outcome = { 0 };

      backup_restore (backup);
      outcome = attempt (scenario->command, fault, scenario->place);
      g_test_message ("%s: status %d", fault, outcome.status);
      check_outcome (scenario, &outcome, before, after);
      if (strstr (outcome.err, FAULT_REACHED) == NULL)
        return n_stopped;
      n_stopped += outcome.status != 0;
    }
}

static void
test_scenario (gconstpointer data)
{
  const Scenario *scenario = data;
  const gboolean only_reads = scenario->prepare == lose_index || scenario->prepare == lose_view
                              || scenario->prepare == lose_large_index;
  const gboolean never_fails = only_reads || scenario->place != NULL;
  g_autoptr (GPtrArray) backup = NULL;
  g_auto (State) before = { 0 };
  g_auto (State) after = { 0 };

  write_inputs ();
  if (scenario->prepare != NULL)
    scenario->prepare ();
  if (scenario->has_names_only)
    g_setenv (FAULT_NAMES_ONLY, "1", TRUE);
  backup = backup_new ();
  before = read_state (scenario);
  backup_restore (backup);
  run (scenario->command);
  after = read_state (scenario);
  g_assert_cmpint (g_str_equal (before.of_case, after.of_case)
                       && g_str_equal (before.of_output, after.of_output),
                   ==, only_reads);

  /* A reader is never kept out because the disk cannot be written. */
  g_assert_cmpuint (sweep (scenario, "kill", backup, &before, &after), >, 0);
  g_assert_cmpint (sweep (scenario, "fail", backup, &before, &after) == 0, ==, never_fails);
  g_assert_cmpint (sweep (scenario, "full", backup, &before, &after) == 0, ==, never_fails);
  g_unsetenv (FAULT_NAMES_ONLY);
}

TG_TEST_SUITE (argc, argv)
{
  const char *half = g_getenv ("TG_SWEEP_HALF"); /* 1 or 2, for every other scenario. */

  tg_test_init (&argc, &argv);
  for (gsize i = g_strcmp0 (half, "2") == 0; i < G_N_ELEMENTS (scenarios);
       i += half != NULL ? 2 : 1)
    {
      g_autofree char *path = g_strconcat ("/faults/sweep/", scenarios[i].name, NULL);

      g_test_add_data_func (path, &scenarios[i], test_scenario);
    }
  return g_test_run ();
}
