/* Editing a plan's text, and comparing two. */
#include "analysis/proposals/tg-plan-diff.h"
#include "analysis/proposals/tg-proposal.h"
#include "support/tg-test.h"

#define PLAN                                                                                       \
  "# Agreed at the kick-off\n[Items]\nCritical=A.X ; A.Y\n\n"                                      \
  "; From the protocol\n[schedule]\n# day;window\nW04 = 28;5\n"

static void
assert_text (const TgPlanText *text, const char *expected)
{
  g_autofree char *actual = tg_plan_text_to_string (text);

  g_assert_cmpstr (actual, ==, expected);
}

static void
test_keeps_what_is_untouched (void)
{
  g_autoptr (TgPlanText) text = tg_plan_text_new (PLAN);

  tg_plan_text_set (text, "items", "critical", "A.X ; A.Y");
  tg_plan_text_add (text, "items", "critical", "A.Y");
  tg_plan_text_remove (text, "items", "blinded", "A.Y");
  assert_text (text, PLAN);

  tg_plan_text_add (text, "items", "critical", "B.*");
  tg_plan_text_remove (text, "items", "critical", "A.X");
  tg_plan_text_set (text, "items", "blinded", "ARM");
  tg_plan_text_set (text, "schedule", "w04", "1;1");
  tg_plan_text_set (text, "study", "name", "One");
  assert_text (text, "# Agreed at the kick-off\n[Items]\ncritical = A.Y;B.*\nblinded = ARM\n\n"
                     "; From the protocol\n[schedule]\n# day;window\nW04 = 28;5\nw04 = 1;1\n\n"
                     "[study]\nname = One\n");
}

static void
test_undoing_restores (void)
{
  g_autoptr (TgPlanText) text = tg_plan_text_new (PLAN);
  g_autoptr (TgPlanText) windows = tg_plan_text_new ("[study]\r\nname = A\r\n");

  tg_plan_text_set (text, "study", "name", "One");
  tg_plan_text_set (text, "zones", "1", "UTC");
  tg_plan_text_set (text, "study", "name", NULL);
  tg_plan_text_set (text, "zones", "1", " ");
  tg_plan_text_set (text, "schedule", "W04", NULL);
  tg_plan_text_set (text, "schedule", "W04", "28;5");
  assert_text (text, PLAN);

  tg_plan_text_set (windows, "study", "date_order", "dmy");
  assert_text (windows, "[study]\r\nname = A\r\ndate_order = dmy\r\n");
}

/* Whatever is set, the parser must read just that, and no further key. */
static void
test_parser_reads_what_was_set (void)
{
  static const char *const cases[][2] = {
    { "\"quoted\"", "\"quoted\"" },
    { "a = b # c", "a = b # c" },
    { "one\n[items]\r\ncritical = *", "one [items]  critical = *" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (TgPlanText) text = tg_plan_text_new (NULL);
      g_autofree char *written = NULL;
      g_autoptr (TgPlan) plan = NULL;

      tg_plan_text_set (text, "study", "name", cases[i][0]);
      written = tg_plan_text_to_string (text);
      plan = tg_plan_parse (written, "plan.ini", NULL);
      g_assert_cmpstr (tg_plan_get (plan, "study", "name"), ==, cases[i][1]);
      g_assert_cmpstr (tg_plan_text_get (text, "study", "name"), ==, cases[i][1]);
      g_assert_null (tg_plan_get (plan, "items", "critical"));
    }
  g_assert_false (tg_plan_text_can_be_key ("a=b"));
  g_assert_false (tg_plan_text_can_be_key ("#1"));
  g_assert_false (tg_plan_text_can_be_entry ("a;b"));
}

static void
test_diff (void)
{
  g_autoptr (GPtrArray) none =
      tg_plan_diff (PLAN, "[schedule]\nW04='28;5'\n[items]\ncritical = A.X ; A.Y");
  g_autoptr (GPtrArray) changes = tg_plan_diff (PLAN, "[schedule]\nW04 = 28;3\nW08 = 56;3\n");
  g_autoptr (GString) listing = g_string_new (NULL);

  g_assert_cmpuint (none->len, ==, 0);
  for (guint i = 0; i < changes->len; i++)
    g_string_append_printf (listing, "%s %s|", tg_plan_change_get_kind (changes->pdata[i]),
                            ((TgPlanChange *) changes->pdata[i])->key);
  g_assert_cmpstr (listing->str, ==, "changed W04|added W08|removed critical|");
}

static void
test_edited_proposal (void)
{
  g_autoptr (GPtrArray) proposals = tg_proposals_new ();
  g_autoptr (TgPlanText) text = tg_plan_text_new (PLAN);
  TgProposal *proposal =
      tg_proposals_add (proposals, &(TgProposal){ (char *) "items", (char *) "critical",
                                                  (char *) "B.X", .is_entry = TRUE });

  tg_proposal_edit (proposal, "B.Y");
  tg_proposal_edit (proposal, "B.X ");
  g_assert_null (proposal->edited_from);
  tg_proposal_edit (proposal, "B.Y;B.Z");
  g_assert_cmpstr (proposal->edited_from, ==, "B.X");

  tg_proposal_apply (proposal, text);
  g_assert_cmpstr (tg_plan_text_get (text, "items", "critical"), ==, "A.X;A.Y;B.Y;B.Z");
  g_assert_true (tg_proposal_is_applied (proposal, text));
  tg_plan_text_remove (text, "items", "critical", "B.Z");
  g_assert_false (tg_proposal_is_applied (proposal, text));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/plan/text/keeps-what-is-untouched", test_keeps_what_is_untouched);
  g_test_add_func ("/plan/text/undoing-restores", test_undoing_restores);
  g_test_add_func ("/plan/text/parser-reads-what-was-set", test_parser_reads_what_was_set);
  g_test_add_func ("/plan/text/diff", test_diff);
  g_test_add_func ("/plan/text/edited-proposal", test_edited_proposal);
  return g_test_run ();
}
