#include "faults/fault-support.h"

#include "case/accounts/tg-own-trail.h"
#include "case/handover/tg-case-handover.h"
#include "case/handover/tg-case-verify.h"
#include "case/tg-case-health.h"
#include "faults/fault-injector.h"

#include <glib/gstdio.h>

static char *first_finding;

/* Made once, since each test has a home of its own. */
static void
write_identity (void)
{
  static char *text;
  g_autofree char *folder =
      g_build_filename (g_get_user_data_dir (), "trailglass/identities", NULL);
  g_autofree char *path = g_build_filename (folder, "monitor.identity", NULL);

  if (text == NULL)
    {
      tg_identity_free (tg_test_create_identity ("monitor", "Site Monitor", PASSPHRASE));
      g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
    }
  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

static void
find_first_finding (void)
{
  g_autoptr (TgCase) opened = fixture_try_import ("first", NULL, NULL, NULL, NULL);
  g_autoptr (TgSnapshot) snapshot = tg_case_dup_snapshot (opened);

  first_finding = g_strdup (tg_queue_get (tg_snapshot_get_queue (snapshot), 0)->finding->id);
  run_shell ("rm -r " CASE_NAME);
}

void
write_inputs (void)
{
  g_free (tg_test_write ("first/a.csv", HEADER ENTRY, -1));
  g_free (tg_test_write ("first/b.csv", HEADER CHANGE, -1));
  g_free (tg_test_write ("second/c.csv", HEADER OTHER_ENTRY, -1));
  g_free (tg_test_write (
      "second/d.csv", HEADER "2024-03-04 09:00:00,002,VS,PULSE,ITEM_VALUE_MODIFIED,64,66,,crc1\n",
      -1));
  g_free (tg_test_write ("passphrase", PASSPHRASE "\n", -1));
  g_free (tg_test_scratch_path ("out/."));
  g_free (tg_test_scratch_path ("tmp/."));
  write_identity ();
  if (first_finding == NULL)
    find_first_finding ();
}

/* Holds the test's home and its XDG folders. */
static char *
dup_root (void)
{
  g_autofree char *root = g_path_get_dirname (g_get_home_dir ());

  return tg_path_resolve (root);
}

/* The fault's, and its folder's. */
static GStrv
dup_settings (const char *fault, const char *place)
{
  g_autofree char *given = tg_test_scratch_path (".");
  g_autofree char *scratch = tg_path_resolve (given);
  g_autofree char *folder = place != NULL ? g_build_filename (scratch, place, NULL) : dup_root ();
  g_autofree char *temporary = g_build_filename (scratch, "tmp", NULL);
  GStrv settings = g_environ_setenv (NULL, "TMPDIR", temporary, TRUE);

  settings = g_environ_setenv (settings, FAULT_FOLDER, folder, TRUE);
  return fault != NULL ? g_environ_setenv (settings, FAULT, fault, TRUE) : settings;
}

static GSubprocess *
spawn (const char *const *argv, const char *fault, const char *place)
{
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autofree char *scratch = tg_test_scratch_path (".");
  g_autofree char *passphrase = tg_test_scratch_path ("passphrase");
  g_auto (GStrv) settings = dup_settings (fault, place);
  g_autoptr (GError) error = NULL;
  GSubprocess *process;

  g_subprocess_launcher_set_cwd (launcher, scratch);
  g_subprocess_launcher_set_stdin_file_path (launcher, passphrase);
  g_subprocess_launcher_setenv (launcher, "XDG_DATA_HOME", g_get_user_data_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_STATE_HOME", g_get_user_state_dir (), TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_CONFIG_HOME", g_get_user_config_dir (), TRUE);
  for (GStrv setting = settings; *setting != NULL; setting++)
    {
      g_auto (GStrv) parts = g_strsplit (*setting, "=", 2);

      g_subprocess_launcher_setenv (launcher, parts[0], parts[1], TRUE);
    }
  process = g_subprocess_launcher_spawnv (launcher, argv, &error);
  g_assert_no_error (error);
  return process;
}

static char *
fill_in (const char *arguments)
{
  GString *line = g_string_new (arguments);

  g_string_replace (line, " CASE", " " CASE_NAME, 0);
  g_string_replace (line, "FINDING", first_finding, 0);
  return g_string_free (line, FALSE);
}

GSubprocess *
start (const char *arguments, const char *fault, const char *place)
{
  g_autofree char *quoted = g_shell_quote (tg_test_get_cli ());
  g_autofree char *filled = fill_in (arguments);
  g_autofree char *line = g_strjoin (" ", quoted, filled, NULL);
  g_auto (GStrv) argv = NULL;

  g_assert_true (g_shell_parse_argv (line, NULL, &argv, NULL));
  return spawn ((const char *const *) argv, fault, place);
}

Outcome
finish (GSubprocess *taken)
{
  g_autoptr (GSubprocess) process = taken;
  Outcome outcome = { 0 };

  g_assert_true (
      g_subprocess_communicate_utf8 (process, NULL, NULL, &outcome.out, &outcome.err, NULL));
  outcome.status = g_subprocess_get_if_exited (process) ? g_subprocess_get_exit_status (process)
                                                        : -g_subprocess_get_term_sig (process);
  return outcome;
}

Outcome
attempt (const char *arguments, const char *fault, const char *place)
{
  g_autofree char *line = fill_in (arguments);
  g_auto (GStrv) settings = dup_settings (fault, place);

  return tg_test_run_cli (line,
                          (Surroundings){ PASSPHRASE "\n", NULL, (const char *const *) settings });
}

/* Takes @outcome. */
static void
assert_success (Outcome outcome, const char *what)
{
  if (outcome.status != 0)
    g_error ("“%s” ended with %d: %s", what, outcome.status, outcome.err);
  outcome_clear (&outcome);
}

void
run (const char *arguments)
{
  assert_success (attempt (arguments, NULL, NULL), arguments);
}

void
run_shell (const char *script)
{
  assert_success (finish (spawn ((const char *[]){ "/bin/sh", "-ec", script, NULL }, NULL, NULL)),
                  script);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

char *
list_folder (const char *name)
{
  g_autofree char *scratch = tg_test_scratch_path (".");
  g_autofree char *path = g_build_filename (scratch, name, NULL);
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  const char *child;

  while (dir != NULL && (child = g_dir_read_name (dir)) != NULL)
    g_ptr_array_add (names, g_strconcat (child, "\n", NULL));
  g_ptr_array_sort (names, compare_names);
  g_ptr_array_add (names, NULL);
  return g_strjoinv ("", (GStrv) names->pdata);
}

/* Entries that say who came and went, or that count only with a later one, change nothing. */
static void
append_lasting_types (GString *out, const GPtrArray *entries)
{
  static const char *const passing[] = { TG_ENTRY_TORN_LINE, TG_ENTRY_FINDINGS_GAINED,
                                         TG_ENTRY_SIGNER_ENROLLED, TG_ENTRY_LOG_MERGED, NULL };
  g_autoptr (GPtrArray) types = g_ptr_array_new ();

  for (guint i = 0; i < entries->len; i++)
    {
      const char *type = ((const TgLogEntry *) entries->pdata[i])->type;

      if (!tg_entry_type_is_access (type) && !g_strv_contains (passing, type))
        g_ptr_array_add (types, (gpointer) type);
    }
  g_ptr_array_sort (types, compare_names);
  for (guint i = 0; i < types->len; i++)
    g_string_append_printf (out, "%s\n", (const char *) types->pdata[i]);
}

static void
append_contents (GString *out, const TgSnapshot *snapshot)
{
  for (TgRow row = 0; row < tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)); row++)
    {
      tg_trail_append_cell (tg_snapshot_get_trail (snapshot), row, TG_COLUMN_ID, out);
      tg_trail_append_cell (tg_snapshot_get_trail (snapshot), row, TG_COLUMN_NEW_VALUE,
                            g_string_append_c (out, ' '));
      g_string_append_c (out, '\n');
    }
  for (guint i = 0; i < tg_trail_get_n_sources (tg_snapshot_get_trail (snapshot)); i++)
    g_string_append_printf (out, "%s %s\n",
                            tg_trail_get_source (tg_snapshot_get_trail (snapshot), i)->path,
                            tg_trail_get_source (tg_snapshot_get_trail (snapshot), i)->format);
  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (snapshot)); i++)
    {
      const TgQueueItem *item = tg_queue_get (tg_snapshot_get_queue (snapshot), i);

      g_string_append_printf (out, "%s %s %s\n", item->finding->id,
                              tg_finding_status_get_name (item->status), item->is_new ? "new" : "");
    }
  append_lasting_types (out, tg_snapshot_get_entries (snapshot));
}

static TgCaseReport *
verify (const char *folder)
{
  TgCaseReport *report = tg_case_verify (folder, NULL, NULL);
  g_autoptr (GError) error = NULL;

  tg_case_report_check (report, &error);
  g_assert_no_error (error);
  return report;
}

char *
describe_case (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  g_autoptr (TgCaseReport) report = tg_case_exists (folder) ? verify (folder) : NULL;
  g_autoptr (TgCase) opened = report != NULL ? fixture_open () : NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autofree char *parts = NULL;
  g_autofree char *evidence = NULL;
  g_autofree char *log = NULL;
  g_auto (GStrv) notices = NULL;
  GString *out;

  if (report == NULL)
    return g_strdup ("no case");
  snapshot = tg_case_dup_snapshot (opened);
  g_assert_cmpuint (tg_snapshot_get_entries (snapshot)->len, ==, report->log->entries->len);
  notices = tg_case_dup_notices (opened);
  g_assert_cmpstr (notices[0], ==, NULL);
  tg_case_note (opened, TG_ENTRY_OPENED, NULL);
  g_assert_null (tg_case_dup_logging_problem (opened));

  log = list_folder (CASE_NAME "/log");
  g_assert_null (strstr (log, "merg"));
  parts = list_folder (CASE_NAME);
  evidence = list_folder (CASE_NAME "/evidence");
  out = g_string_append (g_string_new (parts), evidence);
  g_string_replace (out, TG_CACHE_FILE "\n", "", 1); /* It may be there or not. */
  append_contents (out, snapshot);
  return g_string_free (out, FALSE);
}

typedef struct
{
  char *path;
  char *bytes; /* NULL for a folder. */
  gsize length;
} Saved;

static void
free_saved (gpointer data)
{
  g_free (((Saved *) data)->path);
  g_free (((Saved *) data)->bytes);
  g_free (data);
}

/* A folder comes before what it holds. */
static void
save_folder (Backup *self, const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name;

  while ((name = g_dir_read_name (dir)) != NULL)
    {
      Saved *saved = g_new0 (Saved, 1);

      saved->path = g_build_filename (folder, name, NULL);
      g_ptr_array_add (self, saved);
      if (g_file_test (saved->path, G_FILE_TEST_IS_DIR))
        save_folder (self, saved->path);
      else
        g_assert_true (g_file_get_contents (saved->path, &saved->bytes, &saved->length, NULL));
    }
}

Backup *
backup_new (void)
{
  g_autofree char *root = dup_root ();
  Backup *self = g_ptr_array_new_with_free_func (free_saved);

  save_folder (self, root);
  return self;
}

void
backup_restore (const Backup *self)
{
  g_autoptr (GPtrArray) present = backup_new ();

  for (guint i = present->len; i-- > 0;)
    g_assert_no_errno (g_remove (((const Saved *) present->pdata[i])->path));
  for (guint i = 0; i < self->len; i++)
    {
      const Saved *saved = self->pdata[i];

      if (saved->bytes == NULL)
        g_assert_no_errno (g_mkdir (saved->path, 0700));
      else
        g_assert_true (g_file_set_contents_full (saved->path, saved->bytes, (gssize) saved->length,
                                                 G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    }
}
