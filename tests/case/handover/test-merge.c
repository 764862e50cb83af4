/* Merging copies, and citing other cases. */
#include "case/deliveries/tg-case-import.h"
#include "case/handover/handover-support.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "case/tg-case-private.h"
#include "core/tg-json.h"
#include "log/tg-log-file.h"

static void
assert_same_decisions (TgCase *first, TgCase *second)
{
  const TgDecisions *a = tg_snapshot_get_decisions (now (first)),
                    *b = tg_snapshot_get_decisions (now (second));

  g_assert_cmpuint (tg_decisions_get_count (a), ==, tg_decisions_get_count (b));
  for (guint i = 0; i < tg_decisions_get_count (a); i++)
    {
      g_assert_cmpstr (tg_decisions_get (a, i)->entry->hash, ==,
                       tg_decisions_get (b, i)->entry->hash);
      g_assert_cmpstr (tg_decision_get_state_name (tg_decisions_get (a, i)), ==,
                       tg_decision_get_state_name (tg_decisions_get (b, i)));
    }
}

static void
test_converge (void)
{
  g_autoptr (TgCase) a = make_case ("a", "package");
  g_autoptr (TgCase) b = copy_case ("a", "b");
  TgIntake intake;

  decide (a, 0, monitor (), TG_VERDICT_ISSUE);
  decide (b, 0, manager (), TG_VERDICT_NO_ISSUE);
  decide (b, 1, manager (), TG_VERDICT_EXPLAINED);
  g_assert_cmpuint (hand_over (a, b).n_conflicts, ==, 1);
  g_assert_cmpuint (hand_over (a, b).n_decisions, ==, 0);
  g_assert_true (run_script ("cp visit.tglog old.tglog"));
  g_assert_cmpuint (hand_over (b, a).n_decisions, ==, 2);
  assert_same_decisions (a, b);
  g_assert_cmpint (item_at (a, 0)->status, ==, TG_FINDING_CONFLICT);

  decide (a, 0, monitor (), TG_VERDICT_FOLLOW_UP);
  g_assert_cmpuint (hand_over (a, b).n_conflicts, ==, 0);
  g_assert_true (tg_case_merge (b, scratch ("old.tglog"), NULL, &intake, NULL));
  g_assert_cmpuint (intake.n_entries, ==, 0);
  assert_same_decisions (a, b);
  g_assert_cmpstr (list_problems ("a"), ==, "");
  g_assert_cmpstr (list_problems ("b"), ==, "");
}

static void
assert_merge_refused (TgCase *opened, const char *name, const char *words)
{
  g_autofree char *before = fixture_describe_case ();
  g_autofree char *after = NULL;
  GError *error = NULL;
  TgIntake intake;

  assert_refused (tg_case_merge (opened, scratch (name), NULL, &intake, &error), &error, words);
  after = fixture_describe_case ();
  g_assert_cmpstr (after, ==, before);
}

static void
test_refusals (void)
{
  g_autoptr (TgCase) opened = make_case (CASE_NAME, "package");
  g_autoptr (TgCase) other = make_case ("other", "package");

  decide (opened, 0, monitor (), TG_VERDICT_ISSUE);
  g_assert_true (tg_case_export_log (other, scratch ("other.tglog"), NULL));
  g_assert_true (tg_case_export_log (opened, scratch ("own.tglog"), NULL));
  g_assert_true (
      run_script ("sed '$d' own.tglog > short.tglog; sed s/Seen/Lost/ own.tglog > edited.tglog"));
  assert_merge_refused (opened, "other.tglog", "another case");
  assert_merge_refused (opened, "short.tglog", "announces");
  assert_merge_refused (opened, "edited.tglog", "hash does not match");
  assert_merge_refused (opened, "package/audit.csv", "not an exported log");

  /* The unsigned note of the first export, edited and hashed anew. */
  g_assert_true (tg_case_export_log (opened, scratch ("again.tglog"), NULL));
  g_assert_true (run_script ("sed '$d' again.tglog > fork.tglog\n"
                             "json=$(tail -n 1 again.tglog | cut -f 1 | sed s/own.tglog/else/)\n"
                             "hash=$(printf %s \"$json\" | sha256sum | cut -c 1-64)\n"
                             "printf '%s\\t%s\\n' \"$json\" $hash >> fork.tglog"));
  assert_merge_refused (opened, "fork.tglog", "forked");
}

static void
enrol_administrator (TgCase *opened)
{
  g_autofree char *text = g_strdup_printf ("{\"account\":\"manager\",\"name\":\"Data "
                                           "Manager\",\"key\":\"%s\",\"roles\":[\"administrator\","
                                           "\"data-manager\"],\"verification\":\"In person\"}",
                                           tg_identity_get_public_key (manager ()));
  g_autoptr (JsonNode) body = tg_json_parse_object (text, strlen (text));

  g_assert_true (tg_log_sign (opened->log, manager (), TG_MEANING_AUTHORED,
                              TG_ENTRY_ACCOUNT_ENROLLED, json_node_get_object (body), NULL));
  g_assert_cmpstr (list_problems (CASE_NAME), ==, "");
}

/* The second copy signs below the case's own guard, as an altered program would. */
static void
test_no_authority (void)
{
  g_autoptr (TgCase) opened = make_case (CASE_NAME, "package");
  g_autoptr (TgCase) other = NULL;
  g_autoptr (GPtrArray) entries = NULL;
  const TgDecisionTarget target = { "f1", "digest", "check", 1, "", .summary = "Summary" };

  enrol_administrator (opened);
  other = copy_case (CASE_NAME, "b");
  g_assert_true (tg_ruling_sign (&(TgRuling){ .comment = "Fine" }, other->log, monitor (), &target,
                                 1, NULL, NULL));
  entries = tg_log_dup_entries (other->log);
  g_assert_true (tg_log_file_write (scratch ("visit.tglog"), entries, NULL));
  tg_assert_contains (list_problems ("b"), "without authority");

  opened->reader_id = g_strdup ("manager");
  opened->reader_key = g_strdup (tg_identity_get_public_key (manager ()));
  assert_merge_refused (opened, "visit.tglog", "without authority");
}

static void
test_not_held (void)
{
  g_autoptr (TgCase) a = make_case ("a", "package");
  g_autoptr (TgCase) b = copy_case ("a", "b");
  g_autoptr (TgCase) again = NULL;
  const char *const more[] = { scratch ("more.csv"), NULL };
  GError *error = NULL;

  g_free (tg_test_write (
      "more.csv", HEADER "2024-04-01 09:00:00,003,VS,PULSE,ITEM_VALUE_ENTERED,,60,,crc1\n", -1));
  g_assert_true (tg_case_import (a, more, NULL, NULL, NULL, NULL));
  g_assert_cmpuint (hand_over (a, b).n_not_held, ==, 1);
  again = open_case ("b");
  g_assert_cmpuint (tg_trail_get_n_rows (tg_snapshot_get_trail (now (again))), ==, 4);
  tg_assert_contains (tg_snapshot_get_warnings (now (again))[0], "not held");
  g_assert_cmpstr (list_problems ("b"), ==, "");
  assert_refused (
      tg_case_sign_off (b, now (b), TG_TIME_NONE, TG_TIME_NONE, manager (), "Done", &error), &error,
      "does not hold");

  g_assert_true (tg_case_import (b, more, NULL, NULL, NULL, NULL));
  g_assert_cmpuint (tg_trail_get_n_rows (tg_snapshot_get_trail (now (b))), ==, 5);
  g_assert_cmpstr (list_problems ("b"), ==, "");
  g_assert_true (run_script ("rm -f b/evidence/$(sha256sum more.csv | cut -c1-64)"));
  hand_over (a, b);
  tg_assert_contains (list_problems ("b"), "missing");
}

static TgIntake
cite (TgCase *from, TgCase *to, const TgIdentity *signer)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (from->log);
  TgIntake intake;

  g_assert_true (tg_log_file_write (scratch ("theirs.tglog"), entries, NULL));
  g_assert_true (tg_case_cite (to, scratch ("theirs.tglog"), signer, NULL, &intake, NULL));
  return intake;
}

static void
check_citing (void)
{
  g_autoptr (TgCase) a = make_case ("a", "package");
  g_autoptr (TgCase) b = make_case ("b", "package");

  decide (a, 0, monitor (), TG_VERDICT_ISSUE);
  decide (a, 1, monitor (), TG_VERDICT_EXPLAINED);
  decide (b, 0, manager (), TG_VERDICT_NO_ISSUE);
  g_assert_cmpuint (cite (a, b, manager ()).n_conflicts, ==, 1);
  g_assert_cmpuint (cite (a, b, manager ()).n_entries, ==, 0);
  g_assert_cmpint (item_at (b, 1)->status, ==, TG_FINDING_DECIDED);
  g_assert_cmpstr (item_at (b, 1)->decision->cited_by->actor, ==, "manager");

  decide (b, 0, manager (), TG_VERDICT_FOLLOW_UP);
  g_assert_cmpuint (cite (b, a, monitor ()).n_conflicts, ==, 0);
  g_assert_cmpint (item_at (a, 0)->decision->verdict, ==, TG_VERDICT_FOLLOW_UP);
  g_assert_cmpstr (list_problems ("a"), ==, "");
}

static void
test_blinded_citation (void)
{
  g_autoptr (TgCase) b = NULL;

  g_free (tg_test_write ("package/plan.ini", "[items]\nblinded = PULSE\n", -1));
  check_citing ();
  b = open_case ("b");
  g_assert_true (tg_snapshot_get_whole (now (b)) != now (b));
  g_assert_cmpstr (item_at (b, 1)->decision->comment, !=, "Seen in the source");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/merge/converge", test_converge);
  g_test_add_func ("/merge/refusals", test_refusals);
  g_test_add_func ("/merge/no-authority", test_no_authority);
  g_test_add_func ("/merge/not-held", test_not_held);
  g_test_add_func ("/cite/both-ways", check_citing);
  g_test_add_func ("/cite/blinded", test_blinded_citation);
  return g_test_run ();
}
