/* A snapshot works out its study, scores and findings only when they are asked for. */
#include "case/accounts/access-fixture.h"
#include "case/review/tg-case-review.h"
#include "case/tg-case-private.h"

static TgCase *
open_unchecked (const TgCase *other)
{
  g_autoptr (GError) error = NULL;
  TgCase *opened = tg_case_open_log (tg_case_get_folder (other), &error);

  g_assert_no_error (error);
  g_assert_true (tg_case_load (opened, NULL, &error));
  return opened;
}

/* Every cell, entry and finding that the reader is given. */
static char *
dup_everything (const TgSnapshot *snapshot, gboolean with_findings)
{
  const GPtrArray *entries = with_findings ? tg_snapshot_get_entries (snapshot)
                                           : tg_snapshot_get_entries_without_findings (snapshot);
  GString *out = g_string_new (NULL);

  for (TgRow row = 0; row < tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)); row++)
    for (TgColumn column = 0; column < TG_N_COLUMNS; column++)
      tg_trail_append_cell (tg_snapshot_get_trail (snapshot), row, column,
                            g_string_append_c (out, '|'));
  for (guint i = 0; i < entries->len; i++)
    {
      const TgLogEntry *entry = entries->pdata[i];
      g_autofree char *body = tg_log_entry_dup_body_text (entry);

      if (strstr (body, "finding") != NULL || strstr (body, "events") != NULL)
        g_string_append_printf (out, "\n%s %s", entry->type, body);
      else
        study_assert_hidden (body, SECRET, entry->type);
    }
  for (guint i = 0; with_findings && i < tg_queue_get_count (tg_snapshot_get_queue (snapshot)); i++)
    {
      const TgQueueItem *item = tg_queue_get (tg_snapshot_get_queue (snapshot), i);

      g_string_append_printf (out, "\n%s %d %u %u %s", item->finding->id, item->status,
                              item->finding->key_row, item->finding->rows->len,
                              tg_finding_get_summary (item->finding));
    }
  return g_string_free (out, FALSE);
}

static void
test_limits_hold (void)
{
  g_autoptr (TgCase) at_once = study_import_reviewed ("1");
  g_autoptr (TgCase) opened = open_unchecked (at_once);
  g_autoptr (GCancellable) cancelled = g_cancellable_new ();

  g_assert_true (tg_case_run_checks (at_once, NULL, NULL));
  study_sign_in (at_once, "monitor");
  study_sign_in (opened, "monitor");
  g_cancellable_cancel (cancelled);
  g_assert_false (tg_case_run_checks (opened, &(TgProgress){ cancelled, NULL, NULL }, NULL));

  g_autoptr (TgSnapshot) early = tg_case_dup_snapshot (opened);
  g_autofree char *seen_early = dup_everything (early, FALSE);
  g_assert_false (tg_snapshot_is_checked (early));
  tg_assert_contains (seen_early, "[blinded]");
  study_assert_hidden (seen_early, SECRET, "The unchecked case");
  study_assert_hidden (seen_early, OTHER_SITE, "The unchecked case");

  g_autoptr (TgSnapshot) late = tg_case_dup_snapshot (opened);
  g_autoptr (TgSnapshot) expected = tg_case_dup_snapshot (at_once);
  g_autofree char *seen_late = dup_everything (late, TRUE);
  g_autofree char *seen_at_once = dup_everything (expected, TRUE);
  g_assert_true (tg_snapshot_get_trail (late) == tg_snapshot_get_trail (early));
  g_assert_cmpuint (tg_queue_get_count (tg_snapshot_get_queue (late)), >, 0);
  g_assert_cmpstr (seen_late, ==, seen_at_once);
}

static void
test_change_runs_checks (void)
{
  g_autoptr (TgCase) at_once = study_import ();
  g_autoptr (TgCase) opened = open_unchecked (at_once);
  g_autoptr (TgSnapshot) expected = tg_case_dup_snapshot (at_once);
  g_autofree char *event = tg_trail_dup_cell (tg_snapshot_get_trail (expected), 0, TG_COLUMN_ID);
  g_autofree char *id = tg_case_raise_finding (opened, (const char *const[]){ event, NULL }, "Odd",
                                               TG_SEVERITY_LOW, NULL, NULL);
  g_autoptr (TgSnapshot) after = tg_case_dup_snapshot (opened);

  g_assert_nonnull (tg_queue_find (tg_snapshot_get_queue (after), id));
  g_assert_cmpuint (tg_queue_get_count (tg_snapshot_get_queue (after)), ==,
                    tg_queue_get_count (tg_snapshot_get_queue (expected)) + 1);
}

static void
test_scores_run_no_checks (void)
{
  g_autoptr (TgCase) imported = study_import_reviewed ("1");
  g_autoptr (TgCase) opened = open_unchecked (imported);
  g_autoptr (TgSnapshot) before = NULL;
  g_autoptr (TgSnapshot) after = NULL;
  const TgMeasures *measures;

  study_sign_in (opened, "monitor");
  before = tg_case_dup_snapshot (opened);
  measures = tg_snapshot_get_measures (before);
  g_assert_true (measures->study == tg_snapshot_get_study (before));
  g_assert_true (measures->study->trail == tg_snapshot_get_trail (before));
  g_assert_false (tg_snapshot_has_results (before));

  /* What does not depend on the log outlives a change of it, and findings stay at hand. */
  g_assert_true (tg_snapshot_get_results (before)->trail == measures->study->trail);
  g_assert_true (tg_case_publish (opened, tg_snapshot_get_whole (before), NULL));
  after = tg_case_dup_snapshot (opened);
  g_assert_true (after != before);
  g_assert_true (tg_snapshot_is_checked (after));
  g_assert_true (tg_snapshot_get_measures (after) == measures);
  g_assert_true (tg_snapshot_get_results (after) == tg_snapshot_get_results (before));
}

static gpointer
ask_for_queue (gpointer snapshot)
{
  return tg_snapshot_get_queue (snapshot);
}

static gpointer
ask_for_measures (gpointer snapshot)
{
  return tg_snapshot_get_measures (snapshot);
}

static gpointer
ask_for_entries (gpointer snapshot)
{
  return tg_snapshot_get_entries (snapshot);
}

static void
test_threads_agree (void)
{
  static const GThreadFunc questions[] = { ask_for_queue, ask_for_measures, ask_for_entries };
  g_autoptr (TgCase) imported = study_import_reviewed ("1");
  g_autoptr (TgCase) opened = open_unchecked (imported);
  g_autoptr (TgSnapshot) snapshot = NULL;
  GThread *threads[3 * G_N_ELEMENTS (questions)];

  study_sign_in (opened, "monitor");
  snapshot = tg_case_dup_snapshot (opened);
  for (gsize i = 0; i < G_N_ELEMENTS (threads); i++)
    threads[i] = g_thread_new ("asking", questions[i % G_N_ELEMENTS (questions)], snapshot);
  for (gsize i = 0; i < G_N_ELEMENTS (threads); i++)
    {
      gconstpointer answer = g_thread_join (threads[i]);

      g_assert_nonnull (answer);
      g_assert_true (answer == questions[i % G_N_ELEMENTS (questions)](snapshot));
    }
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/snapshot/limits-hold", test_limits_hold);
  g_test_add_func ("/snapshot/change-runs-checks", test_change_runs_checks);
  g_test_add_func ("/snapshot/scores-run-no-checks", test_scores_run_no_checks);
  g_test_add_func ("/snapshot/threads-agree", test_threads_agree);
  return g_test_run ();
}
