/* A finding's life: new, decided, changed and lapsed; raised by hand; found by a saved check. */
#include "case/deliveries/tg-case-import.h"
#include "case/queue/tg-queue-view.h"
#include "case/queue/tg-requests.h"
#include "case/review/tg-case-plan.h"
#include "case/review/tg-case-review.h"
#include "case/review/tg-case-workflow.h"
#include "case/tg-case-fixture.h"
#include "case/tg-index-writer.h"
#include "core/tg-json.h"

#include <glib/gstdio.h>

#define CHECK "missing-reason"
#define SECOND_CHANGE "2024-03-04 09:00:00,001,VS,PULSE,ITEM_VALUE_MODIFIED,72,74,,crc1\n"
#define OTHER_CHANGE "2024-03-05 09:00:00.25,002,VS,PULSE,ITEM_VALUE_MODIFIED,64,66,,crc2\n"
#define THIRD_ENTRY "2024-03-06 09:00:00,003,VS,PULSE,ITEM_VALUE_ENTERED,,80,,crc1\n"
#define ALL_FIVE HEADER ENTRY CHANGE OTHER_ENTRY SECOND_CHANGE OTHER_CHANGE

/* "001 decided issue new; " for each finding of @check, in the queue's order. */
static char *
describe (const TgSnapshot *snapshot, const char *check, const TgFilter *filter)
{
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (GPtrArray) list = tg_queue_list_in_scope (tg_snapshot_get_queue (snapshot),
                                                       filter != NULL ? filter : everything);
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < list->len; i++)
    {
      const TgQueueItem *item = list->pdata[i];
      const char *subject =
          tg_finding_get_text (item->finding, tg_snapshot_get_trail (snapshot), TG_COLUMN_SUBJECT);

      if (g_str_equal (item->finding->check->id, check))
        g_string_append_printf (
            out, "%s %s%s%s%s; ", subject != NULL ? subject : "-",
            tg_finding_status_get_name (item->status), item->decision != NULL ? " " : "",
            item->decision != NULL ? tg_verdict_get_name (item->decision->verdict) : "",
            item->is_new ? " new" : "");
    }
  return g_string_free (out, FALSE);
}

static void
remove_index (void)
{
  g_autofree char *index = tg_test_scratch_path (CASE_NAME "/index.db");

  g_assert_cmpint (g_remove (index), ==, 0);
}

/* With the index, and again without. */
static void
assert_queue (const char *check, const char *expected)
{
  for (int pass = 0; pass < 2; pass++)
    {
      g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
      g_autofree char *found = describe (snapshot, check, NULL);

      g_assert_cmpstr (found, ==, expected);
      if (pass == 0)
        remove_index ();
    }
}

static const TgFinding *
get_first (const TgSnapshot *snapshot, const char *check)
{
  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (snapshot)); i++)
    if (g_str_equal (tg_queue_get (tg_snapshot_get_queue (snapshot), i)->finding->check->id, check))
      return tg_queue_get (tg_snapshot_get_queue (snapshot), i)->finding;
  g_error ("%s has no finding", check);
}

static void
decide_first (const char *check, TgVerdict verdict)
{
  g_autoptr (TgIdentity) known = tg_identity_unlock ("monitor", "a long phrase", NULL);
  g_autoptr (TgIdentity) made =
      known == NULL ? tg_test_create_identity ("monitor", "Monitor", "a long phrase") : NULL;
  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgSnapshot) shown = tg_case_dup_snapshot (opened);

  g_assert_true (tg_case_decide (opened, shown,
                                 (const char *[]){ get_first (shown, check)->id, NULL },
                                 made != NULL ? made : known, verdict, "Why", NULL));
}

static void
apply_plan (const char *text)
{
  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgPlanTrial) trial = tg_case_try_plan (opened, text, NULL, NULL, NULL);

  g_assert_true (tg_case_apply_plan (opened, trial,
                                     &(TgPlanRevision){ .origin = TG_PLAN_HAND_MADE }, NULL, NULL));
}

/* Saves a check on the changes. */
static char *
save (const char *name, TgSeverity severity, TgFindingUnit unit, GError **error)
{
  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgFilter) filter = tg_filter_new ();

  tg_filter_add (filter, TG_COLUMN_TYPE, "ITEM_VALUE_MODIFIED", FALSE);
  return tg_case_save_check (opened, &(TgCheckDefinition){ name, severity, unit, filter }, NULL,
                             error);
}

static void
test_deliveries (void)
{
  fixture_import_text ("first.csv", HEADER ENTRY CHANGE OTHER_ENTRY);
  assert_queue (CHECK, "001 open; ");
  decide_first (CHECK, TG_VERDICT_EXPLAINED);

  fixture_import_text ("second.csv", HEADER ENTRY CHANGE OTHER_ENTRY OTHER_CHANGE);
  assert_queue (CHECK, "001 decided explained; 002 open new; ");

  /* Neither a document nor a file that is known is a delivery. */
  fixture_import_text ("letter.txt", "Dear reviewer\n");
  fixture_import ("second.csv");
  assert_queue (CHECK, "001 decided explained; 002 open new; ");

  remove_index ();
  fixture_import_text ("third.csv", HEADER SECOND_CHANGE);
  assert_queue (CHECK, "001 changed explained; 002 open; ");
  decide_first (CHECK, TG_VERDICT_ISSUE);
  assert_queue (CHECK, "001 decided issue; 002 open; ");
}

static void
test_delivery_to_open_case (void)
{
  g_autofree char *path = tg_test_write ("second.csv", HEADER OTHER_CHANGE, -1);
  g_autoptr (TgCase) opened = NULL;

  fixture_import_text ("first.csv", HEADER ENTRY CHANGE OTHER_ENTRY);
  opened = fixture_open ();

  /* Saved by another program, and so no part of what the delivery brings. */
  g_free (save ("Edits", TG_SEVERITY_LOW, TG_PER_FIELD, NULL));
  g_assert_true (tg_case_import (opened, (const char *[]){ path, NULL }, NULL, NULL, NULL, NULL));
  assert_queue ("study-edits", "001 open; 002 open new; ");
}

/* The cache spares a delivery the checks on the trail before it, but only under the same plan. */
static void
test_delivery_after_new_plan (void)
{
  fixture_import_text ("first.csv", HEADER ENTRY CHANGE OTHER_ENTRY);
  apply_plan ("[" CHECK "]\noff = Later\n");
  fixture_import_text ("second.csv", HEADER THIRD_ENTRY);
  apply_plan ("[study]\nname = A\n");
  fixture_import_text ("third.csv", HEADER OTHER_CHANGE);
  assert_queue (CHECK, "001 open; 002 open new; ");
}

static void
test_lapse (void)
{
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autofree char *own = NULL, *others = NULL;

  fixture_import_text ("trail.csv", ALL_FIVE);
  decide_first (CHECK, TG_VERDICT_FOLLOW_UP);
  apply_plan ("[" CHECK "]\noff = Reasons are kept elsewhere\n");
  assert_queue (CHECK, "001 lapsed follow-up; ");

  snapshot = fixture_snapshot ();
  tg_assert_contains (tg_finding_get_summary (get_first (snapshot, CHECK)), "PULSE");
  g_assert_true (tg_queue_get (tg_snapshot_get_queue (snapshot),
                               tg_queue_get_count (tg_snapshot_get_queue (snapshot)) - 1)
                     ->finding
                 == get_first (snapshot, CHECK));
  tg_filter_add (filter, TG_COLUMN_SUBJECT, "001", FALSE);
  own = describe (snapshot, CHECK, filter);
  g_assert_cmpstr (own, ==, "001 lapsed follow-up; ");
  ((TgFilterTerm *) filter->terms->pdata[0])->negated = TRUE;
  others = describe (snapshot, CHECK, filter);
  g_assert_cmpstr (others, ==, "");

  apply_plan ("[study]\nname = A\n");
  assert_queue (CHECK, "001 decided follow-up; 002 open; ");

  /* Closed while it was gone, it needs another look when it returns. */
  apply_plan ("[" CHECK "]\noff = Again\n");
  decide_first (CHECK, TG_VERDICT_NO_ISSUE);
  assert_queue (CHECK, "001 lapsed no-issue; ");
  apply_plan ("[study]\nname = A\n");
  assert_queue (CHECK, "001 changed no-issue; 002 open; ");
}

static void
test_lapse_by_data (void)
{
  fixture_import_text ("first.csv", HEADER ENTRY
                       "2024-03-02 09:00:00,001,VS,PULSE,ITEM_VALUE_DELETED,70,,,crc1\n");
  decide_first ("unexplained-deletion", TG_VERDICT_FOLLOW_UP);
  fixture_import_text ("queries.csv",
                       HEADER "2024-03-01 12:00:00,001,VS,PULSE,QUERY_CREATED,,,Wrong page,cra\n");
  assert_queue ("unexplained-deletion", "001 lapsed follow-up; ");
}

static void
assert_raising_fails (const char *event, const char *summary, TgError code)
{
  g_autoptr (TgCase) opened = fixture_open ();
  g_autofree char *before = fixture_describe_case ();
  g_autofree char *after = NULL;
  g_autoptr (GError) error = NULL;

  g_assert_null (tg_case_raise_finding (opened, (const char *[]){ event, NULL }, summary,
                                        TG_SEVERITY_LOW, NULL, &error));
  g_assert_error (error, TG_ERROR, (int) code);
  after = fixture_describe_case ();
  g_assert_cmpstr (after, ==, before);
}

static void
test_raise (void)
{
  fixture_import_text ("trail.csv", ALL_FIVE);

  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgSnapshot) before = tg_case_dup_snapshot (opened);
  g_autofree char *first = tg_trail_dup_cell (tg_snapshot_get_trail (before), 0, TG_COLUMN_ID);
  g_autofree char *third = tg_trail_dup_cell (tg_snapshot_get_trail (before), 2, TG_COLUMN_ID);
  g_autofree char *id =
      tg_case_raise_finding (opened, (const char *[]){ third, first, third, NULL }, "Same hour",
                             TG_SEVERITY_HIGH, NULL, NULL);

  assert_raising_fails (first, " ", TG_ERROR_INVALID);
  assert_raising_fails (NULL, "No events", TG_ERROR_INVALID);
  assert_raising_fails ("e1000000000000000000000000", "Unknown", TG_ERROR_NOT_FOUND);
  assert_raising_fails ("17", "No id", TG_ERROR_NOT_FOUND);
  g_assert_true (tg_check_raised_count (TG_MOST_RAISED_EVENTS, NULL));
  g_assert_false (tg_check_raised_count (TG_MOST_RAISED_EVENTS + 1, NULL));

  decide_first ("raised-by-hand", TG_VERDICT_ISSUE);
  fixture_import_text ("earlier.csv",
                       HEADER "2024-01-01 09:00:00,009,VS,PULSE,ITEM_VALUE_ENTERED,,1,,crc1\n");
  assert_queue ("raised-by-hand", "- decided issue; ");

  g_autoptr (TgSnapshot) after = fixture_snapshot ();
  const TgFinding *finding = tg_queue_get (tg_snapshot_get_queue (after), 0)->finding;
  g_assert_cmpstr (finding->id, ==, id);
  g_assert_cmpstr (tg_finding_get_summary (finding), ==, "Same hour");
  g_assert_cmpmem (finding->rows->data, finding->rows->len * sizeof (TgRow), ((TgRow[]){ 1, 3 }),
                   2 * sizeof (TgRow));
  g_assert_cmpstr (tg_finding_get_text (finding, tg_snapshot_get_trail (after), TG_COLUMN_USER), ==,
                   "crc1");
}

static void
append_entry (const char *type, const char *body)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME "/log");
  g_autoptr (TgLog) log = tg_log_open (folder, NULL);
  g_autoptr (JsonNode) node = json_from_string (body, NULL);

  g_assert_true (tg_log_append (log, type, json_node_get_object (node), NULL));
}

static void
test_entries_out_of_reach (void)
{
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  g_autoptr (GError) error = NULL;

  fixture_import_text ("first.csv", HEADER ENTRY CHANGE OTHER_ENTRY);
  fixture_import_text ("second.csv", HEADER OTHER_CHANGE);

  /* Of an import and of an event that the case does not hold. */
  append_entry (TG_ENTRY_FINDINGS_GAINED, "{\"import\": \"00\", \"findings\": []}");
  append_entry (TG_ENTRY_FINDING_RAISED, "{\"summary\": \"Gone\", \"severity\": \"low\", "
                                         "\"events\": [\"e1000000000000000000000000\"]}");
  assert_queue (CHECK, "001 open; 002 open new; ");
  assert_queue ("raised-by-hand", "- lapsed; ");

  append_entry (TG_ENTRY_FINDING_RAISED,
                "{\"summary\": \"A\", \"severity\": \"grave\", \"events\": []}");
  g_assert_null (tg_case_open (folder, NULL, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NEWER);
}

static void
test_saved_check (void)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *id = NULL;

  fixture_import_text ("first.csv", HEADER ENTRY CHANGE OTHER_ENTRY OTHER_CHANGE);
  id = save ("Edits, any form!", TG_SEVERITY_LOW, TG_PER_FIELD, NULL);
  g_assert_cmpstr (id, ==, "study-edits-any-form");
  g_assert_null (save ("edits any form", TG_SEVERITY_LOW, TG_PER_SITE, &error));
  tg_assert_contains (error->message, id);
  g_assert_null (save (" - ", TG_SEVERITY_LOW, TG_PER_SITE, NULL));
  decide_first (id, TG_VERDICT_NO_ISSUE);
  assert_queue (id, "001 decided no-issue; 002 open; ");
  fixture_import_text ("second.csv", HEADER SECOND_CHANGE);
  assert_queue (id, "001 changed no-issue; 002 open; ");

  g_autoptr (TgCase) opened = fixture_open ();
  g_assert_false (tg_case_retire_check (opened, id, "", NULL, NULL));
  g_assert_false (tg_case_retire_check (opened, CHECK, "Built in", NULL, NULL));
  g_assert_true (tg_case_retire_check (opened, id, "Too broad", NULL, NULL));
  g_assert_false (tg_case_retire_check (opened, id, "Twice", NULL, NULL));
  assert_queue (id, "001 lapsed no-issue; ");

  g_free (save ("Edits, any form", TG_SEVERITY_LOW, TG_PER_EVENT, NULL));
  assert_queue (id, "001 open; 001 open; 002 open; 001 lapsed no-issue; ");
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  g_assert_cmpuint (tg_queue_find_check (tg_snapshot_get_queue (snapshot), id)->check->version, ==,
                    2);
}

static void
test_saved_filter (void)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  const TgCheckDefinition definition = { "Narrow", TG_SEVERITY_LOW, TG_PER_USER, filter };
  TgCheckDefinition read;

  fixture_import_text ("trail.csv", ALL_FIVE THIRD_ENTRY);
  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgSnapshot) before = tg_case_dup_snapshot (opened);
  tg_filter_add (filter, TG_COLUMN_SITE, "9", FALSE)->enabled = FALSE;
  g_assert_null (tg_case_save_check (opened, &definition, NULL, NULL));

  tg_filter_add (filter, TG_COLUMN_SUBJECT, "001", TRUE);
  tg_filter_add (filter, TG_COLUMN_WEEKDAY, "Sunday", TRUE);
  tg_filter_set_search (filter, "pulse");
  filter->from = filter->to = tg_trail_get_events (tg_snapshot_get_trail (before))->times[4];
  g_free (tg_case_save_check (opened, &definition, NULL, NULL));
  assert_queue ("study-narrow", "002 open; ");

  g_autoptr (JsonObject) body = tg_check_definition_describe (&definition, "study-narrow");
  g_autoptr (TgFilter) again = tg_check_definition_read (&read, body);
  g_ptr_array_remove_index (filter->terms, 0);
  g_assert_true (tg_filter_equal (again, filter));

  /* A condition from a later version must not be skipped. */
  json_object_set_string_member (tg_json_get_object (body, "filter"), "weekday", "sunday");
  g_assert_null (tg_check_definition_read (&read, body));
}

static void
test_saved_check_lacks_column (void)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();

  fixture_import_text ("trail.csv", ALL_FIVE);
  g_autoptr (TgCase) opened = fixture_open ();
  tg_filter_add (filter, TG_COLUMN_DEVICE, "tablet", FALSE);
  g_autofree char *id = tg_case_save_check (
      opened, &(TgCheckDefinition){ "Tablet", TG_SEVERITY_LOW, TG_PER_USER, filter }, NULL, NULL);
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  g_assert_cmpint (tg_queue_find_check (tg_snapshot_get_queue (snapshot), id)->status, ==,
                   TG_CHECK_NOT_ASSESSABLE);
}

static void
test_risk_order (void)
{
  g_autoptr (GString) order = g_string_new (NULL);

  fixture_import_text ("trail.csv", ALL_FIVE);
  g_free (save ("A low", TG_SEVERITY_LOW, TG_PER_SITE, NULL));
  g_free (save ("B often", TG_SEVERITY_HIGH, TG_PER_EVENT, NULL));
  g_free (save ("C rare", TG_SEVERITY_HIGH, TG_PER_SITE, NULL));

  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  for (guint i = 0; i < tg_queue_get_count (tg_snapshot_get_queue (snapshot)); i++)
    if (tg_queue_get (tg_snapshot_get_queue (snapshot), i)->finding->check->use_case == NULL)
      g_string_append_c (
          order, *tg_queue_get (tg_snapshot_get_queue (snapshot), i)->finding->check->title);
  g_assert_cmpstr (order->str, ==, "CBBBA");
}

static void
assert_search (const TgSnapshot *snapshot, TgFilter *filter, const char *words,
               const char *expected)
{
  g_autofree char *found = NULL;

  tg_filter_set_search (filter, words);
  found = describe (snapshot, CHECK, filter);
  g_assert_cmpstr (found, ==, expected);
}

static void
test_scope (void)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();

  fixture_import_text ("trail.csv", ALL_FIVE);
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  const TgFinding *first = get_first (snapshot, CHECK);

  assert_search (snapshot, filter, "crc2", "002 open; ");
  assert_search (snapshot, filter, first->id, "001 open; ");
  assert_search (snapshot, filter, first->check->title, "001 open; 002 open; ");
  assert_search (snapshot, filter, "nowhere", "");
  tg_filter_add (filter, TG_COLUMN_USER, "crc2", FALSE);
  assert_search (snapshot, filter, first->check->title, "002 open; ");
  assert_search (snapshot, filter, first->id, "");
}

static void
test_requests (void)
{
  fixture_import_text ("trail.csv", ALL_FIVE);
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  g_autoptr (GPtrArray) requests = tg_requests_new (tg_snapshot_get_results (snapshot));
  g_autofree char *text = tg_requests_dup_text (requests, "SYN");
  const char *locks = "Ask for lock events";

  tg_assert_contains (text, "review of SYN:\n\n1. ");
  g_autofree char *views =
      g_strconcat (". ", tg_need_get_request (TG_NEED_VIEWS), " (1.1)\n", NULL);
  g_autofree char *blinding =
      g_strconcat (tg_need_get_request (TG_NEED_BLINDING), " (1.1)\n", NULL);

  /* One check lacks both, and they are asked of different people. */
  tg_assert_contains (text, views);
  tg_assert_contains (text, blinding);
  tg_assert_contains (text, locks);
  g_assert_null (strstr (strstr (text, locks) + 1, locks));
  g_assert_null (strstr (text, tg_need_get_request (TG_NEED_VALUES)));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/queue/deliveries", test_deliveries);
  g_test_add_func ("/queue/delivery-to-open-case", test_delivery_to_open_case);
  g_test_add_func ("/queue/delivery-after-new-plan", test_delivery_after_new_plan);
  g_test_add_func ("/queue/lapse", test_lapse);
  g_test_add_func ("/queue/lapse-by-data", test_lapse_by_data);
  g_test_add_func ("/queue/raise", test_raise);
  g_test_add_func ("/queue/entries-out-of-reach", test_entries_out_of_reach);
  g_test_add_func ("/queue/saved-check", test_saved_check);
  g_test_add_func ("/queue/saved-filter", test_saved_filter);
  g_test_add_func ("/queue/saved-check-lacks-column", test_saved_check_lacks_column);
  g_test_add_func ("/queue/risk-order", test_risk_order);
  g_test_add_func ("/queue/scope", test_scope);
  g_test_add_func ("/queue/requests", test_requests);
  return g_test_run ();
}
