/* Actions to closure, corrections, approvals, reviewed checks and sign-off. */
#include "case/deliveries/tg-case-import.h"
#include "case/handover/handover-support.h"

static gboolean
step (TgCase *opened, const TgIdentity *signer, TgStepKind kind, TgCapa capa, GError **error)
{
  return tg_case_sign_step (opened, now (opened), finding (opened, 0), signer,
                            &(TgStepRequest){ kind, "Noted", capa }, error);
}

static void
test_closure (void)
{
  g_autoptr (TgCase) opened = make_case ("a", "package");
  const TgCapa none = { 0 };
  const TgCapa cause = { { "Not trained", "Corrected", [TG_CAPA_DUE] = "2020-01-31" } };
  GError *error = NULL;

  assert_refused (step (opened, monitor (), TG_STEP_UPDATED, cause, &error), &error,
                  "No one has decided");
  decide (opened, 0, monitor (), TG_VERDICT_ISSUE);
  assert_refused (step (opened, monitor (), TG_STEP_UPDATED,
                        (TgCapa){ { [TG_CAPA_DUE] = "2025-02-30" } }, &error),
                  &error, "not a due date");
  g_assert_true (step (opened, monitor (), TG_STEP_UPDATED, cause, NULL));
  g_assert_cmpstr (tg_decision_get_state_name (item_at (opened, 0)->decision), ==, "overdue");
  assert_refused (step (opened, monitor (), TG_STEP_CLOSED, none, &error), &error,
                  "stated: Check of effectiveness.");
  g_assert_true (step (opened, monitor (), TG_STEP_CLOSED,
                       (TgCapa){ { [TG_CAPA_EFFECTIVENESS] = "None since" } }, NULL));
  g_assert_cmpstr (tg_decision_get_state_name (item_at (opened, 0)->decision), ==, "closed");

  assert_refused (step (opened, monitor (), TG_STEP_APPROVED, none, &error), &error,
                  "second person");
  g_assert_true (step (opened, manager (), TG_STEP_ACKNOWLEDGED, none, NULL));
  g_assert_true (step (opened, manager (), TG_STEP_APPROVED, none, NULL));
  g_assert_cmpstr (item_at (opened, 0)->decision->approval->meaning, ==, "approved");
  g_assert_true (step (opened, monitor (), TG_STEP_REOPENED, none, NULL));
  g_assert_null (item_at (opened, 0)->decision->approval);
  g_assert_cmpuint (item_at (opened, 0)->decision->steps->len, ==, 5);
}

static void
test_correction (void)
{
  g_autoptr (TgCase) opened = make_case ("a", "package");
  TgRuling ruling = { TG_VERDICT_EXPLAINED, "Seen", "Source arrived", { { "Not trained" } } };
  GError *error = NULL;

  assert_refused (
      tg_case_sign_ruling (opened, now (opened), finding (opened, 0), monitor (), &ruling, &error),
      &error, "Only an issue");
  ruling.verdict = TG_VERDICT_FOLLOW_UP;
  g_assert_true (
      tg_case_sign_ruling (opened, now (opened), finding (opened, 0), monitor (), &ruling, NULL));
  g_assert_null (item_at (opened, 0)->decision->reason);
  decide (opened, 0, monitor (), TG_VERDICT_ISSUE);
  g_assert_cmpstr (item_at (opened, 0)->decision->reason, ==, "Seen in the source");
  g_assert_cmpstr (item_at (opened, 0)->decision->capa.fields[TG_CAPA_ROOT_CAUSE], ==,
                   "Not trained");
  g_assert_true (
      tg_case_sign_ruling (opened, now (opened), finding (opened, 0), monitor (), &ruling, NULL));
  g_assert_cmpstr (item_at (opened, 0)->decision->reason, ==, "Source arrived");
  g_assert_cmpuint (
      tg_decisions_get_history (tg_snapshot_get_decisions (now (opened)), *finding (opened, 0))
          ->len,
      ==, 3);
}

static void
test_sign_off (void)
{
  g_autoptr (TgCase) opened = make_case ("a", "package");
  const char *const all[] = { NULL };
  g_autoptr (TgSnapshot) before = NULL;
  g_autofree char *changes = NULL;
  const TgSignOff *sign_off;
  GError *error = NULL;

  assert_refused (
      tg_case_review_checks (opened, now (opened),
                             (const char *[]){ item_at (opened, 0)->finding->check->id, NULL },
                             monitor (), "Fine", &error),
      &error, "found nothing");
  g_assert_true (tg_case_review_checks (opened, now (opened), all, monitor (), "Fine", NULL));
  assert_refused (tg_case_review_checks (opened, now (opened), all, monitor (), "Fine", &error),
                  &error, "No check");

  decide (opened, 0, monitor (), TG_VERDICT_ISSUE);
  g_assert_true (tg_case_sign_off (opened, now (opened), TG_TIME_NONE, TG_TIME_NONE, monitor (),
                                   "Done", NULL));
  assert_refused (tg_case_approve_sign_off (opened, now (opened), NULL, monitor (), NULL, &error),
                  &error, "second person");
  g_assert_true (tg_case_approve_sign_off (opened, now (opened), NULL, manager (), NULL, NULL));
  sign_off = &g_array_index (tg_decisions_get_sign_offs (tg_snapshot_get_decisions (now (opened))),
                             TgSignOff, 0);
  g_assert_cmpuint (sign_off->n_open_actions, ==, 1);
  g_assert_cmpuint (sign_off->n_waiting, ==,
                    tg_queue_get_count (tg_snapshot_get_queue (now (opened))) - 1);
  g_assert_cmpstr (sign_off->approval->actor, ==, "manager");
  g_assert_null (tg_snapshot_describe_changes (now (opened), sign_off));

  before = tg_case_dup_snapshot (opened);
  g_free (tg_test_write (
      "more.csv", HEADER "2024-04-01 09:00:00,003,VS,PULSE,ITEM_VALUE_ENTERED,,60,,crc1\n", -1));
  g_assert_true (tg_case_import (opened, (const char *[]){ scratch ("more.csv"), NULL }, NULL, NULL,
                                 NULL, NULL));
  sign_off = &g_array_index (tg_decisions_get_sign_offs (tg_snapshot_get_decisions (now (opened))),
                             TgSignOff, 0);
  changes = tg_snapshot_describe_changes (now (opened), sign_off);
  tg_assert_contains (changes, "Import of delivery-2");
  assert_refused (
      tg_case_sign_off (opened, before, TG_TIME_NONE, TG_TIME_NONE, monitor (), "Late", &error),
      &error, "changed since you saw it");
  g_assert_true (tg_case_review_checks (opened, now (opened), all, monitor (), "Fine still", NULL));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/workflow/closure", test_closure);
  g_test_add_func ("/workflow/correction", test_correction);
  g_test_add_func ("/workflow/sign-off", test_sign_off);
  return g_test_run ();
}
