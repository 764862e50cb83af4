/* Reading plan.ini. */
#include "plan/tg-plan.h"
#include "support/tg-test.h"

static void
test_values (void)
{
  g_autoptr (TgPlan) plan =
      tg_plan_parse ("# Note\r\n[items]\r\ncritical = A.B ; C.*;\r\n"
                     "[roles]\nmonitor = Site Visitor\n[users]\nsystem = u1\n",
                     "plan.ini", NULL);
  g_auto (GStrv) critical = tg_plan_dup_list (plan, "items", "critical");
  const char *const expected[] = { "A.B", "C.*", NULL };

  g_assert_cmpstrv (critical, expected);
  g_assert_cmpint (tg_plan_classify_role (plan, "site visitor"), ==, TG_ROLE_MONITOR);
  g_assert_cmpint (tg_plan_classify_role (plan, "CRA"), ==, TG_ROLE_MONITOR);
  g_assert_cmpint (tg_plan_classify_user (plan, "u1"), ==, TG_ROLE_SYSTEM);
  g_assert_cmpint (tg_plan_classify_user (plan, "u2"), ==, TG_ROLE_UNKNOWN);
}

static void
test_errors_name_their_line (void)
{
  static const char *const cases[][3] = {
    { "\n# Note\nwords", "line 3", "neither" },
    { "name = A", "line 1", "name" },
    { "[study]\nname = A\n\nname = B", "line 4", "twice" },
    { "[study]\ndatabase_lock = soon", "line 2", "soon" },
    { "[items]\r\ncritcal = A.B\r\n", "line 2", "critcal" },
    { "[roles]\npilot = A", "line 2", "pilot" },
    { "[zones]\n1 = Mars/Olympus", "line 2", "Mars/Olympus" },
    { "[schedule]\nW02 = 14", "line 2", "window" },
    { "[late-change]\ndays = -1", "line 2", "-1" },
    { "[late-change]\noff =", "line 2", "Why" },
    { "[late-chnage]\ndays = 5", "line 2", "late-chnage" },
    { "[missing-reason]\ndays = 5", "line 2", "days" },
    { "[roles]\nmonitor = Lead\nsystem = lead", "line 3", "two classes" },
    { "[users]\nmonitor = u1\nsystem = u2;u1", "line 3", "two classes" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (tg_plan_parse (cases[i][0], "plan.ini", &error));
      tg_assert_contains (error->message, "plan.ini");
      tg_assert_contains (error->message, cases[i][1]);
      tg_assert_contains (error->message, cases[i][2]);
    }
}

static void
test_usual_role_can_be_reassigned (void)
{
  g_autoptr (TgPlan) plan = tg_plan_parse ("[roles]\nsafety = DM;dm", "plan.ini", NULL);

  g_assert_cmpint (tg_plan_classify_role (plan, "DM"), ==, TG_ROLE_SAFETY);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/plan/values", test_values);
  g_test_add_func ("/plan/errors-name-their-line", test_errors_name_their_line);
  g_test_add_func ("/plan/usual-role-can-be-reassigned", test_usual_role_can_be_reassigned);
  return g_test_run ();
}
