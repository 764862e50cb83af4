/* A case that is opened before its checks have run. */
#include "case/accounts/access-fixture.h"
#include "case/review/tg-case-review.h"
#include "case/tg-case-checks.h"

static TgCase *
open_unchecked (const TgCase *other)
{
  g_autoptr (GError) error = NULL;
  TgCase *opened = tg_case_open_log (tg_case_get_folder (other), &error);

  g_assert_no_error (error);
  g_assert_true (tg_case_load_unchecked (opened, NULL, &error));
  return opened;
}

/* Every cell, entry and finding that the reader is given. */
static char *
dup_everything (const TgSnapshot *snapshot)
{
  GString *out = g_string_new (NULL);

  for (TgRow row = 0; row < tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)); row++)
    for (TgColumn column = 0; column < TG_N_COLUMNS; column++)
      tg_trail_append_cell (tg_snapshot_get_trail (snapshot), row, column,
                            g_string_append_c (out, '|'));
  for (guint i = 0; i < tg_snapshot_get_entries (snapshot)->len; i++)
    {
      const TgLogEntry *entry = tg_snapshot_get_entries (snapshot)->pdata[i];
      g_autofree char *body = tg_log_entry_dup_body_text (entry);

      if (strstr (body, "finding") != NULL || strstr (body, "events") != NULL)
        g_string_append_printf (out, "\n%s %s", entry->type, body);
      else
        study_assert_hidden (body, SECRET, entry->type);
    }
  for (guint i = 0; tg_snapshot_get_queue (snapshot) != NULL
                    && i < tg_queue_get_count (tg_snapshot_get_queue (snapshot));
       i++)
    {
      const TgQueueItem *item = tg_queue_get (tg_snapshot_get_queue (snapshot), i);

      g_string_append_printf (out, "\n%s %d %u %u %s", item->finding->id, item->status,
                              item->finding->key_row, item->finding->rows->len,
                              item->finding->summary);
    }
  return g_string_free (out, FALSE);
}

static void
test_limits_hold (void)
{
  g_autoptr (TgCase) at_once = study_import_reviewed ("1");
  g_autoptr (TgCase) opened = open_unchecked (at_once);
  g_autoptr (GCancellable) cancelled = g_cancellable_new ();

  study_sign_in (at_once, "monitor");
  study_sign_in (opened, "monitor");
  g_cancellable_cancel (cancelled);
  g_assert_false (tg_case_run_checks (opened, &(TgProgress){ cancelled, NULL, NULL }, NULL));

  g_autoptr (TgSnapshot) early = tg_case_dup_snapshot (opened);
  g_autofree char *seen_early = dup_everything (early);
  g_assert_false (tg_snapshot_is_checked (early));
  g_assert_null (tg_snapshot_get_queue (early));
  g_assert_null (tg_snapshot_get_decisions (early));
  tg_assert_contains (seen_early, "[blinded]");
  study_assert_hidden (seen_early, SECRET, "The unchecked case");
  study_assert_hidden (seen_early, OTHER_SITE, "The unchecked case");

  g_assert_true (tg_case_run_checks (opened, NULL, NULL));
  g_autoptr (TgSnapshot) late = tg_case_dup_snapshot (opened);
  g_autoptr (TgSnapshot) expected = tg_case_dup_snapshot (at_once);
  g_autofree char *seen_late = dup_everything (late);
  g_autofree char *seen_at_once = dup_everything (expected);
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

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/unchecked/limits-hold", test_limits_hold);
  g_test_add_func ("/unchecked/change-runs-checks", test_change_runs_checks);
  return g_test_run ();
}
