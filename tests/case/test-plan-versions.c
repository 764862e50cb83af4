/* Trying and applying plans, and their versions in the log. */
#include "case/handover/tg-case-verify.h"
#include "case/review/tg-case-plan.h"
#include "case/review/tg-case-workflow.h"
#include "case/tg-case-fixture.h"
#include "log/tg-log.h"

#include <glib/gstdio.h>

#define CRITICAL "[study]\nname = Pulse\n[items]\ncritical = VS.PULSE\n"
#define OFF CRITICAL "[critical-change]\noff = Reviewed elsewhere\n"

static TgCase *
open_new (const char *plan)
{
  fixture_import_text ("a.csv", HEADER ENTRY CHANGE);
  if (plan != NULL)
    fixture_import_text ("plan.ini", plan);
  return fixture_open ();
}

static TgPlanTrial *
try_plan (TgCase *opened, const char *text)
{
  g_autoptr (GError) error = NULL;
  TgPlanTrial *trial = tg_case_try_plan (opened, text, NULL, NULL, &error);

  g_assert_no_error (error);
  return trial;
}

static void
apply (const TgPlanRevision *revision)
{
  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgPlanTrial) trial = try_plan (opened, revision->text);

  g_assert_true (tg_case_apply_plan (opened, trial, revision, NULL, NULL));
}

static const TgCheckImpact *
find_impact (const TgPlanTrial *trial, const char *check)
{
  TG_FOR_EACH (const TgCheckImpact, impact, trial->impact->checks)
    if (g_str_equal (impact->after->check->id, check))
      return impact;
  return NULL;
}

static void
test_trial_then_apply (void)
{
  g_autoptr (TgCase) opened = open_new (NULL);
  g_autofree char *before = fixture_describe_case ();
  g_autoptr (TgPlanTrial) trial = try_plan (opened, CRITICAL);
  g_autofree char *after = fixture_describe_case ();
  const TgCheckImpact *impact = find_impact (trial, "critical-change");
  g_autoptr (TgSnapshot) snapshot = NULL;

  g_assert_cmpstr (after, ==, before);
  g_assert_cmpuint (trial->changes->len, ==, 2);
  g_assert_cmpint (impact->before->status, ==, TG_CHECK_NOT_ASSESSABLE);
  g_assert_cmpuint (impact->gained->len, ==, 1);
  g_assert_cmpuint (trial->impact->n_lost, ==, 0);
  g_assert_null (find_impact (trial, "missing-reason"));

  g_assert_true (tg_case_apply_plan (opened, trial,
                                     &(TgPlanRevision){ .origin = TG_PLAN_HAND_MADE }, NULL, NULL));
  snapshot = tg_case_dup_snapshot (opened);
  g_assert_cmpstr (tg_snapshot_get_name (snapshot), ==, "Pulse");
  g_assert_cmpuint (tg_snapshot_get_plan_versions (snapshot)->len, ==, 1);
  g_assert_nonnull (
      tg_snapshot_find_finding (snapshot, ((TgFinding *) impact->gained->pdata[0])->id, NULL));
}

static void
test_decided_finding_lost (void)
{
  g_autoptr (TgIdentity) signer =
      tg_test_create_identity ("dm1", "Data Manager", "a long passphrase");
  g_autoptr (TgCase) opened = open_new (CRITICAL);
  g_autoptr (TgPlanTrial) first = try_plan (opened, OFF);
  const TgFinding *finding = find_impact (first, "critical-change")->lost->pdata[0];
  g_autoptr (TgPlanTrial) second = NULL;
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autoptr (TgCaseReport) report = NULL;

  g_assert_cmpuint (first->n_decided_lost, ==, 0);
  g_assert_true (tg_case_decide (opened, first->before, (const char *[]){ finding->id, NULL },
                                 signer, TG_VERDICT_ISSUE, "Why", NULL));
  second = try_plan (opened, OFF);
  g_assert_cmpuint (second->n_decided_lost, ==, 1);

  g_assert_true (tg_case_apply_plan (
      opened, second, &(TgPlanRevision){ .origin = TG_PLAN_HAND_MADE }, signer, NULL));
  snapshot = fixture_snapshot ();
  g_assert_cmpstr (
      tg_plan_versions_get_current (tg_snapshot_get_plan_versions (snapshot))->entry->signer_name,
      ==, "Data Manager");
  g_assert_nonnull (tg_decisions_get_current (tg_snapshot_get_decisions (snapshot), finding->id));
  report = tg_case_verify (tg_case_get_folder (opened), NULL, NULL);
  g_assert_cmpuint (report->problems->len, ==, 0);
}

static void
assert_history (const char *expected)
{
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  g_autoptr (GString) actual = g_string_new (NULL);

  for (guint i = 0; i < tg_snapshot_get_plan_versions (snapshot)->len; i++)
    {
      const TgPlanVersion *version =
          g_ptr_array_index (tg_snapshot_get_plan_versions (snapshot), i);

      g_assert_nonnull (version->entry);
      g_string_append_printf (actual, "%s ", tg_plan_origin_get_name (version->revision.origin));
    }
  g_assert_cmpstr (g_string_append (actual, tg_snapshot_get_name (snapshot))->str, ==, expected);
}

static void
test_latest_counts (void)
{
  g_autofree char *index = tg_test_scratch_path (CASE_NAME "/index.db");

  fixture_import_text ("a.csv", HEADER ENTRY);
  fixture_import_text ("plan.ini", "[study]\nname = A\n");
  apply (&(TgPlanRevision){ "[study]\nname = B\n", .origin = TG_PLAN_HAND_MADE });

  /* Neither more data nor the same plan.ini again may undo the edit. */
  fixture_import_text ("b.csv", HEADER CHANGE);
  fixture_import ("plan.ini");
  assert_history ("package hand-made B");

  fixture_import_text ("plan.ini", "[study]\nname = C\n");
  assert_history ("package hand-made package C");
  apply (&(TgPlanRevision){ "[study]\nname = D\n", .origin = TG_PLAN_IMPORTED });
  g_assert_cmpint (g_remove (index), ==, 0);
  assert_history ("package hand-made package imported D");
}

static void
test_proposals_are_logged (void)
{
  g_autoptr (GPtrArray) proposals = tg_proposals_new ();
  g_autoptr (TgSnapshot) snapshot = NULL;
  const TgPlanRevision *logged;
  const TgProposal *proposal;

  tg_proposal_edit (
      tg_proposals_add (proposals,
                        &(TgProposal){ (char *) "items", (char *) "critical", (char *) "VS.*",
                                       (char *) "A reason.", .source = TG_PROPOSAL_FROM_DESIGN }),
      "VS.PULSE");
  fixture_import_text ("a.csv", HEADER ENTRY);
  apply (&(TgPlanRevision){ CRITICAL, TG_PLAN_DRAFTED, NULL, "First plan", proposals });

  snapshot = fixture_snapshot ();
  logged = &tg_plan_versions_get_current (tg_snapshot_get_plan_versions (snapshot))->revision;
  proposal = g_ptr_array_index (logged->proposals, 0);
  g_assert_cmpstr (logged->text, ==, CRITICAL);
  g_assert_cmpstr (logged->comment, ==, "First plan");
  g_assert_cmpstr (proposal->value, ==, "VS.PULSE");
  g_assert_cmpstr (proposal->edited_from, ==, "VS.*");
  g_assert_cmpstr (proposal->reason, ==, "A reason.");
}

static void
assert_stale (TgCase *opened, const TgPlanTrial *trial)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (tg_case_apply_plan (
      opened, trial, &(TgPlanRevision){ .origin = TG_PLAN_HAND_MADE }, NULL, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_BUSY);
}

static void
test_stale_trial (void)
{
  g_autoptr (TgCase) opened = open_new (NULL);
  g_autoptr (TgPlanTrial) trial = try_plan (opened, CRITICAL);
  g_autoptr (TgCase) later = NULL;
  g_autoptr (TgPlanTrial) later_trial = NULL;

  apply (&(TgPlanRevision){ "[study]\nname = B\n", .origin = TG_PLAN_HAND_MADE });
  assert_stale (opened, trial);

  later = fixture_open ();
  later_trial = try_plan (later, CRITICAL);
  fixture_import_text ("b.csv", HEADER OTHER_ENTRY);
  assert_stale (later, later_trial);
  assert_history ("hand-made B");
}

static void
test_newer_entry (void)
{
  g_autofree char *log_folder = tg_test_scratch_path (CASE_NAME "/log");
  g_autoptr (JsonObject) body =
      tg_plan_revision_describe (&(TgPlanRevision){ CRITICAL, .origin = TG_PLAN_IMPORTED });
  g_autoptr (TgCase) opened = open_new (NULL);
  g_autoptr (TgLog) log = tg_log_open (log_folder, NULL);
  g_autoptr (GError) error = NULL;

  json_object_set_int_member (body, "format", 2);
  g_assert_true (tg_log_append (log, TG_ENTRY_PLAN, body, NULL));
  g_assert_null (tg_case_open (tg_case_get_folder (opened), NULL, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NEWER);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/plan/versions/trial-then-apply", test_trial_then_apply);
  g_test_add_func ("/plan/versions/decided-finding-lost", test_decided_finding_lost);
  g_test_add_func ("/plan/versions/latest-counts", test_latest_counts);
  g_test_add_func ("/plan/versions/proposals-are-logged", test_proposals_are_logged);
  g_test_add_func ("/plan/versions/stale-trial", test_stale_trial);
  g_test_add_func ("/plan/versions/newer-entry", test_newer_entry);
  return g_test_run ();
}
