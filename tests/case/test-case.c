/* Importing, rebuilding, deciding and verifying. */
#include "case/deliveries/tg-case-import.h"
#include "case/handover/tg-case-verify.h"
#include "case/review/tg-case-workflow.h"
#include "case/tg-case-fixture.h"
#include "core/tg-digest.h"

#include <glib/gstdio.h>

#define TRAIL HEADER ENTRY CHANGE
#define PLAN "[study]\nname = Pulse\n[items]\ncritical = VS.PULSE\n"

static char *
dup_evidence_path (const char *text)
{
  g_autofree char *sha256 = tg_digest_hex_of (text, strlen (text));
  g_autofree char *name = g_strconcat (CASE_NAME "/evidence/", sha256, NULL);

  return tg_test_scratch_path (name);
}

static TgCaseReport *
verify (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);

  return tg_case_verify (folder, NULL, NULL);
}

static void
assert_one_problem (const char *words)
{
  g_autoptr (TgCaseReport) report = verify ();

  g_assert_cmpuint (report->problems->len, ==, 1);
  tg_assert_contains (((GError *) g_ptr_array_index (report->problems, 0))->message, words);
}

static void
assert_verifies (guint n_evidence_files)
{
  g_autoptr (TgCaseReport) report = verify ();

  g_assert_cmpuint (report->problems->len, ==, 0);
  g_assert_cmpuint (report->notes->len, ==, 0);
  g_assert_cmpuint (report->n_evidence_files, ==, n_evidence_files);
}

static void
remove_index (void)
{
  g_autofree char *path = tg_test_scratch_path (CASE_NAME "/index.db");

  g_assert_no_errno (g_remove (path));
}

/* Every cell, source and finding of the case as it opens now. */
static char *
describe_contents (void)
{
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  GString *out = g_string_new (tg_snapshot_get_name (snapshot));

  for (TgRow row = 0; row < tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)); row++)
    for (TgColumn column = 0; column < TG_N_COLUMNS; column++)
      tg_trail_append_cell (tg_snapshot_get_trail (snapshot), row, column,
                            g_string_append_c (out, ','));
  for (guint i = 0; i < tg_trail_get_n_sources (tg_snapshot_get_trail (snapshot)); i++)
    {
      const TgSource *source = tg_trail_get_source (tg_snapshot_get_trail (snapshot), i);

      g_string_append_printf (out, "\n%s %s %lu", source->path, source->format,
                              (gulong) source->duplicates);
    }
  for (guint i = 0; i < tg_snapshot_get_results (snapshot)->findings->len; i++)
    {
      const TgFinding *finding =
          g_ptr_array_index (tg_snapshot_get_results (snapshot)->findings, i);

      g_string_append_printf (
          out, "\n%s %s", finding->id,
          tg_finding_status_get_name (tg_snapshot_get_status (snapshot, finding)));
    }
  return g_string_free (out, FALSE);
}

static void
assert_rebuilds_alike (void)
{
  g_autofree char *indexed = describe_contents ();
  g_autofree char *rebuilt = NULL;

  remove_index ();
  rebuilt = describe_contents ();
  g_assert_cmpstr (rebuilt, ==, indexed);
}

static void
test_private_evidence (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  g_autofree char *path = NULL;
  g_autofree char *kept = NULL;
  GStatBuf status;

  g_assert_cmpuint (fixture_import_text ("a.csv", TRAIL).events, ==, 2);
  path = dup_evidence_path (TRAIL);
  g_assert_true (g_file_get_contents (path, &kept, NULL, NULL));
  g_assert_cmpstr (kept, ==, TRAIL);
  g_assert_no_errno (g_stat (path, &status));
  g_assert_cmpuint (status.st_mode & 0777, ==, 0400);
  g_assert_no_errno (g_stat (folder, &status));
  g_assert_cmpuint (status.st_mode & 0777, ==, 0700);
}

static void
test_import_again (void)
{
  g_autofree char *before = NULL;
  g_autofree char *after = NULL;
  TgImportResult result;

  fixture_import_text ("a.csv", TRAIL);
  before = fixture_describe_case ();
  g_assert_cmpuint (fixture_import ("a.csv").n_known_files, ==, 1);
  after = fixture_describe_case ();
  g_assert_cmpstr (after, ==, before);

  result = fixture_import_text ("renamed.csv", TRAIL);
  g_assert_cmpuint (result.n_sources, ==, 1);
  g_assert_cmpuint (result.events, ==, 0);

  result = fixture_import_text ("overlap.csv", HEADER CHANGE OTHER_ENTRY);
  g_assert_cmpuint (result.events, ==, 1);
  g_assert_cmpuint (result.duplicates, ==, 1);
  assert_rebuilds_alike ();
  assert_verifies (2);
}

static void
test_corrected_zone (void)
{
  const TgImportOptions options = { .timezone = (char *) "+09:00" };
  g_autoptr (TgSnapshot) before = NULL;
  g_autoptr (TgSnapshot) after = NULL;
  g_autofree char *time = NULL;
  TgImportResult result;

  fixture_import_text ("a.csv", TRAIL);
  before = fixture_snapshot ();
  tg_case_unref (fixture_try_import ("a.csv", &options, NULL, &result, NULL));
  g_assert_cmpuint (result.n_corrected_files, ==, 1);
  fixture_import ("a.csv");

  after = fixture_snapshot ();
  time = tg_trail_dup_cell (tg_snapshot_get_trail (after), 0, TG_COLUMN_TIMESTAMP);
  g_assert_cmpstr (time, ==, "2024-03-01T00:00:00Z");
  g_assert_cmpmem (tg_trail_get_events (tg_snapshot_get_trail (before))->ids,
                   2 * sizeof (TgEventId), tg_trail_get_events (tg_snapshot_get_trail (after))->ids,
                   tg_trail_get_n_rows (tg_snapshot_get_trail (after)) * sizeof (TgEventId));
  assert_rebuilds_alike ();
}

static void
test_all_or_nothing (void)
{
  g_free (tg_test_write ("package/a.csv", HEADER OTHER_ENTRY, -1));
  g_free (tg_test_write ("package/b.xml",
                         "<ODM xmlns=\"http://www.cdisc.org/ns/odm/v1.3\">\n<ClinicalData", -1));
  g_free (tg_test_write ("empty.xml", "", -1));
  g_free (tg_test_write ("letter.pdf", "%PDF-1.4", -1));

  fixture_assert_refused ("letter.pdf", TG_ERROR_UNSUPPORTED, "letter.pdf");
  for (int round = 0; round < 2; round++)
    {
      fixture_assert_refused ("package", TG_ERROR_MALFORMED, "package/b.xml, line 2");
      fixture_assert_refused ("empty.xml", TG_ERROR_UNSUPPORTED, "empty.xml");
      fixture_assert_refused ("absent.csv", TG_ERROR_NOT_FOUND, "absent.csv");
      fixture_import_text ("a.csv", TRAIL);
    }
  g_assert_cmpuint (fixture_import ("letter.pdf").n_sources, ==, 1);
}

static void
test_folder_in_use (void)
{
  g_free (tg_test_write (CASE_NAME "/notes.txt", "mine", -1));
  g_free (tg_test_write ("a.csv", TRAIL, -1));
  fixture_assert_refused ("a.csv", TG_ERROR_INVALID, "not a case");
}

typedef struct
{
  GCancellable *cancellable;
  guint steps_left;
} Countdown;

static void
count_down (const char *stage, double fraction, gpointer user_data)
{
  Countdown *countdown = user_data;

  if (countdown->steps_left-- == 0)
    g_cancellable_cancel (countdown->cancellable);
}

static void
test_cancelled_at_every_step (void)
{
  g_autofree char *before = NULL;
  g_autoptr (TgCase) opened = NULL;
  guint n_steps = 0;

  fixture_import_text ("a.csv", TRAIL);
  g_free (tg_test_write ("b.csv", HEADER OTHER_ENTRY, -1));
  before = fixture_describe_case ();
  for (; opened == NULL; n_steps++)
    {
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      Countdown countdown = { cancellable, n_steps };
      const TgProgress progress = { cancellable, count_down, &countdown };
      g_autoptr (GError) error = NULL;
      g_autofree char *after = NULL;

      opened = fixture_try_import ("b.csv", NULL, &progress, NULL, &error);
      if (opened != NULL)
        continue;
      g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
      after = fixture_describe_case ();
      g_assert_cmpstr (after, ==, before);
    }
  g_assert_cmpuint (n_steps, >, 3);
}

static void
test_decision_outlives_index (void)
{
  g_autoptr (TgIdentity) signer = tg_test_create_identity ("dm", "Data Manager", "long enough");
  g_autoptr (TgCase) opened = NULL;
  g_autoptr (TgSnapshot) shown = NULL;
  g_autofree char *expected = NULL;
  g_autofree char *contents = NULL;
  const char *ids[] = { NULL, "unknown", NULL };

  fixture_import_text ("a.csv", TRAIL);
  fixture_import_text ("plan.ini", PLAN);
  opened = fixture_open ();
  shown = tg_case_dup_snapshot (opened);
  g_assert_cmpstr (tg_snapshot_get_name (shown), ==, "Pulse");
  ids[0] = ((TgFinding *) g_ptr_array_index (tg_snapshot_get_results (shown)->findings, 0))->id;
  g_assert_false (tg_case_decide (opened, shown, ids, signer, TG_VERDICT_ISSUE, "Why", NULL));
  ids[1] = NULL;
  g_assert_true (tg_case_decide (opened, shown, ids, signer, TG_VERDICT_ISSUE, "Why", NULL));

  assert_rebuilds_alike ();
  g_free (tg_test_write (CASE_NAME "/index.db", "not a database", -1));
  contents = describe_contents ();
  expected = g_strconcat (ids[0], " decided", NULL);
  tg_assert_contains (contents, expected);
  assert_verifies (2);
}

static void
test_every_byte_of_evidence (void)
{
  char text[] = TRAIL;
  g_autofree char *path = NULL;

  fixture_import_text ("a.csv", text);
  path = dup_evidence_path (text);
  for (gsize i = 0; text[i] != '\0'; i++)
    {
      text[i] ^= 1;
      g_remove (path);
      g_assert_true (g_file_set_contents_full (path, text, sizeof text - 1, 0, 0600, NULL));
      assert_one_problem ("“a.csv” was changed");
      text[i] ^= 1;
    }
  g_remove (path);
  assert_one_problem ("“a.csv” is missing");
  fixture_import ("a.csv");
  assert_verifies (1);
}

static void
test_altered_evidence_is_never_used (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  g_autofree char *path = NULL;
  g_autofree char *record = NULL;
  g_autoptr (TgCase) opened = NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autoptr (GError) error = NULL;

  fixture_import_text ("a.csv", TRAIL);
  opened = fixture_open ();
  snapshot = tg_case_dup_snapshot (opened);
  record = tg_case_quote_row (opened, tg_snapshot_get_trail (snapshot), 1, NULL);
  tg_assert_contains (record, "ITEM_VALUE_MODIFIED,70,72");

  path = dup_evidence_path (TRAIL);
  g_assert_true (g_file_set_contents (path, HEADER ENTRY OTHER_ENTRY, -1, NULL));
  g_assert_null (tg_case_quote_row (opened, tg_snapshot_get_trail (snapshot), 1, NULL));
  remove_index ();
  g_assert_null (tg_case_open (folder, NULL, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_DAMAGED);
}

static void
test_lost_log (void)
{
  g_autofree char *log = NULL;
  g_autofree char *aside = tg_test_scratch_path ("aside");

  fixture_import_text ("a.csv", TRAIL);
  log = tg_test_scratch_path (CASE_NAME "/log");
  g_assert_no_errno (g_rename (log, aside));
  assert_one_problem ("log is missing");
  fixture_assert_refused ("a.csv", TG_ERROR_DAMAGED, "log is missing");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/case/private-evidence", test_private_evidence);
  g_test_add_func ("/case/import-again", test_import_again);
  g_test_add_func ("/case/corrected-zone", test_corrected_zone);
  g_test_add_func ("/case/all-or-nothing", test_all_or_nothing);
  g_test_add_func ("/case/folder-in-use", test_folder_in_use);
  g_test_add_func ("/case/cancelled-at-every-step", test_cancelled_at_every_step);
  g_test_add_func ("/case/decision-outlives-index", test_decision_outlives_index);
  g_test_add_func ("/case/every-byte-of-evidence", test_every_byte_of_evidence);
  g_test_add_func ("/case/altered-evidence-is-never-used", test_altered_evidence_is_never_used);
  g_test_add_func ("/case/lost-log", test_lost_log);
  return g_test_run ();
}
