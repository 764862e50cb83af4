/* Plans as people type them. */
#include "plan/tg-plan-text.h"
#include "plan/tg-plan.h"
#include "support/tg-test.h"

static gboolean
study_has (TgPlanType type, const char *name, gpointer data)
{
  static const char *const names[] = {
    "LB.IGE",
    "LB.EOS",
    "VS.Weight, kg",
    "VS.Weight",
    "EX.Pt # of doses",
    "LB.Serum IgE",
    "LB.Serum",
    "Q#1",
    "Q",
    "ige",
    "eos",
    "Patient's age",
    "Smith, John",
    "Smith, Al",
    "anna",
    "ben",
    "Visitor",
    NULL,
  };

  return g_strv_contains (names, name);
}

static TgPlan *
parse (const char *text)
{
  g_autoptr (GError) error = NULL;
  TgPlan *plan = tg_plan_parse (text, "plan.ini", &error);

  g_assert_no_error (error);
  return plan;
}

static void
assert_list (const char *text, const char *section, const char *key, const char *expected)
{
  g_autoptr (TgPlan) plan = parse (text);
  g_autoptr (TgPlan) settled = tg_plan_settle (plan, study_has, NULL);
  g_auto (GStrv) names = tg_plan_dup_list (settled, section, key);
  g_autofree char *joined = g_strjoinv ("|", names);

  g_test_message ("%s", text);
  g_assert_cmpstr (joined, ==, expected);
}

static void
test_both_items_are_blinded (void)
{
  static const char *const texts[] = {
    "[items]\nblinded = LB.IGE; LB.EOS  # unblinds the arm",
    "[items]\nblinded = LB.IGE;LB.EOS # unblinds the arm, sadly",
    "[items]\nblinded = LB.IGE, LB.EOS // unblinds",
    "[items]\nblinded = LB.IGE,LB.EOS#note",
    "[items]\nblinded = LB.IGE # first; LB.EOS # second",
    "[items]\nblinded = LB.IGE, LB.EOS.",
    "[items]\nblinded = LB.IGE LB.EOS",
    "[items]\nblinded = LB.IGE and LB.EOS",
    "[items]\nblinded = LB.IGE\tLB.EOS",
    "[items]\nblinded = LB.IGE | LB.EOS",
    "[items]\nblinded = LB.IGE，LB.EOS",
    "[items]\nblinded = \"LB.IGE\"; \"LB.EOS\"",
    "[items]\nblinded = 'LB.IGE', 'LB.EOS'",
    "[items]\nblinded = \"LB.IGE, LB.EOS\"  # both",
    "[items]\nblinded = “LB.IGE”, ‘LB.EOS’",
    "[items]\nblinded = „LB.IGE; LB.EOS“",
    "[items]\nblinded = [\"LB.IGE\", \"LB.EOS\"]",
    "[items]\nblinded = [LB.IGE; LB.EOS]",
    "\ufeff[items]\r\nblinded\u00a0=\u00a0LB.IGE\u00a0;\u202fLB.\u200bEOS\u00a0\r\n",
    "[ ITEMS ]  ; the lists\rBlinded: LB.IGE; LB.EOS\r",
    "[items]\n// agreed\nblinded ＝ LB.IGE；LB.EOS",
    "[items]\nblinded = LB.IGE\n    LB.EOS  # note: too",
    "[items]\nblinded = LB.IGE,\nLB.EOS",
    "[items]\nblinded = LB.IGE \\\nLB.EOS",
    "[items]\nblinded:\n- LB.IGE\n# why\n\n•\tLB.EOS",
    "[items]\nblinded = LB.IGE\nblinded = LB.EOS",
    "[items]\nblinded = LB.IGE\n[study]\nname = A\n[Items]\nBLINDED = LB.EOS",
    "[items]\n# note\vblinded = LB.IGE\u2028blinded = LB.EOS",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (TgPlan) plan = parse (texts[i]);
      g_autoptr (TgPlanText) text = tg_plan_text_new (texts[i]);
      g_autofree char *same = tg_plan_text_to_string (text);
      g_autofree char *edited = NULL;
      g_auto (GStrv) masked = tg_plan_dup_list (plan, "items", "blinded");

      assert_list (texts[i], "items", "blinded", "LB.IGE|LB.EOS");
      g_assert_true (g_strv_contains ((const char *const *) masked, "LB.IGE"));
      g_assert_true (g_strv_contains ((const char *const *) masked, "LB.EOS"));
      g_assert_cmpstr (same, ==, texts[i]);

      /* No edit may lose them. */
      tg_plan_text_add (text, "items", "blinded", "Q");
      tg_plan_text_set (text, "items", "critical", "Q");
      tg_plan_text_remove (text, "items", "blinded", "Q");
      edited = tg_plan_text_to_string (text);
      assert_list (edited, "items", "blinded", "LB.IGE|LB.EOS");
    }
}

static void
test_study_settles_its_keys (void)
{
  static const char *const cases[][2] = {
    { "VS.Weight, kg", "VS.Weight, kg" },
    { "VS.Weight, kg # in kilos", "VS.Weight, kg" },
    { "“VS.Weight, kg”, LB.IGE", "VS.Weight, kg|LB.IGE" },
    { "EX.Pt # of doses; LB.IGE", "EX.Pt # of doses|LB.IGE" },
    { "LB.IGE, EX.Pt # of doses, LB.EOS", "LB.IGE|EX.Pt # of doses|LB.EOS" },
    { "EX.Pt # of doses # counted", "EX.Pt # of doses" },
    { "LB.Serum IgE", "LB.Serum IgE" },
    { "LB.Serum\u00a0IgE", "LB.Serum IgE" },
    { "LB.Serum level", "LB.Serum level" },
    { "Patient’s age", "Patient's age" },
    { "Q#1; Q#2", "Q#1|Q#2" },
    { "LB.IGE eos", "LB.IGE|eos" },
    { "ige eos", "ige|eos" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = g_strconcat ("[items]\ncritical = ", cases[i][0], NULL);

      assert_list (text, "items", "critical", cases[i][1]);
    }
  assert_list ("[users]\nmonitor = Smith, John\nsafety = Smith, Al", "users", "safety",
               "Smith, Al");
  assert_list ("[items]\nblinded = lb.ige EOS; lb.ieg", "items", "blinded", "LB.IGE|eos|lb.ieg");
  assert_list ("[blinding]\nusers = anna, ben", "blinding", "users", "anna|ben");
  assert_list ("[blinding]\nroles = Monitor and Data Manager # blind", "blinding", "roles",
               "Monitor|Data Manager");
  assert_list ("[medications]\nprohibited = warfarin, 1,25-D # both", "medications", "prohibited",
               "warfarin|1,25-D");
  assert_list ("[medications]\nprohibited = insulin, human; warfarin", "medications", "prohibited",
               "insulin, human|warfarin");
}

static void
test_masking_keeps_the_key_as_written (void)
{
  g_autoptr (TgPlan) plan = parse ("[items]\nblinded = EX.Pt # of doses; Dose *; *#ARM");
  g_auto (GStrv) masked = tg_plan_dup_list (plan, "items", "blinded");

  g_assert_true (g_strv_contains ((const char *const *) masked, "EX.Pt # of doses"));
  g_assert_false (g_strv_contains ((const char *const *) masked, "*"));
}

static void
test_values (void)
{
  static const char *const cases[][4] = {
    { "[Late Change]\nDays: 60 ; agreed", "late-change", "days", "60" },
    { "[late_change]\ndays = 60# agreed\ndays = 60", "late-change", "days", "60" },
    { "[items]\nVisit Date = SV.DAT", "items", "visit_date", "SV.DAT" },
    { "[schedule]\nVisit 1: screening = –14, 7 // early", "schedule", "Visit 1: screening",
      "-14; 7" },
    { "[schedule]\nW04 = 28 ; 5 ; protocol", "schedule", "W04", "28 ; 5" },
    { "[study]\ndate order = “DMY”", "study", "date_order", "dmy" },
    { "[study]\ndatabase_lock: 2024-03-01T10:00:00Z # lock", "study", "database_lock",
      "2024-03-01T10:00:00Z" },
    { "[zones]\n101 = Europe/Berlin // Ulm", "zones", "101", "Europe/Berlin" },
    { "[study]\nname = Trial #3; part # 2", "study", "name", "Trial #3; part # 2" },
    { "[study]\nname = ABC # working title", "study", "name", "ABC" },
    { "[late-change]\noff = See https://host/a#b", "late-change", "off", "See https://host/a#b" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (TgPlan) plan = parse (cases[i][0]);

      g_assert_cmpstr (tg_plan_get (plan, cases[i][1], cases[i][2]), ==, cases[i][3]);
    }
}

static void
test_doubt_is_refused (void)
{
  static const char *const cases[][3] = {
    { "[items]\nblindd = A", "line 2", "Did you mean “blinded”?" },
    { "[blindng]\nroles = Monitor", "line 2", "Did you mean [blinding]?" },
    { "[blinding]\nblinded = A", "line 2", "belongs under [items]" },
    { "[blinding]\nitems = A", "line 2", "roles, users" },
    { "blinded = A", "line 1", "belongs under [items]" },
    { "[items] blinded = A", "line 1", "line of its own" },
    { "[items]\ncritical = A;\nblinded LB.IGE", "line 3", "neither" },
    { "[items]\ncritical = A\n  blindd: LB.IGE", "line 3", "blinded" },
    { "[items]\ncritical =\n[blinding\nroles = Monitor", "line 3", "neither" },
    { "[items]\nblinded = LB.IGE\nLB.EOS", "line 3", "continue" },
    { "[late-change]\ndays = 5\ndays = 6", "line 3", "line 2" },
    { "[late-change]\ndays = 5; 10", "line 2", "5; 10" },
    { "[durations]\nQS = 2,5", "line 2", "2,5" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (tg_plan_parse (cases[i][0], "plan.ini", &error));
      tg_assert_contains (error->message, cases[i][1]);
      tg_assert_contains (error->message, cases[i][2]);
    }
}

static void
test_unmatched (void)
{
  g_autoptr (TgPlan) plan =
      parse ("[items]\nblinded = LB.IGE, LB.IEG\ncritical = X; Y blinded = Z\n"
             "[blinding]\nroles = CRA; Visitor; Moniter");
  g_autoptr (TgPlan) settled = tg_plan_settle (plan, study_has, NULL);
  static const char *const cases[][3] = { { "items", "blinded", "LB.IEG" },
                                          { "items", "critical", "Y blinded = Z" },
                                          { "blinding", "roles", "Moniter" } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *names = g_strjoinv (
          "|",
          (GStrv) tg_plan_get_unmatched (settled, tg_plan_find_key (cases[i][0], cases[i][1])));

      g_assert_cmpstr (names, ==, cases[i][2]);
    }
}

static void
test_edits_keep_comments (void)
{
  g_autoptr (TgPlanText) text = tg_plan_text_new (
      "[Late Change] # ours\r\n  Days: 60 # agreed\r\n[items]\nblinded = A  # arm\n"
      "    B\ncritical = C  # gone");
  g_autofree char *written = NULL;

  tg_plan_text_set (text, "late-change", "days", "30");
  tg_plan_text_add (text, "items", "blinded", "D");
  tg_plan_text_set (text, "items", "critical", NULL);
  written = tg_plan_text_to_string (text);
  g_assert_cmpstr (
      written, ==,
      "[Late Change] # ours\r\n  days = 30  # agreed\r\n[items]\nblinded = A;D  # arm\n"
      "    B\n# gone");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/plan/typing/both-items-are-blinded", test_both_items_are_blinded);
  g_test_add_func ("/plan/typing/study-settles-its-keys", test_study_settles_its_keys);
  g_test_add_func ("/plan/typing/masking-keeps-the-key", test_masking_keeps_the_key_as_written);
  g_test_add_func ("/plan/typing/values", test_values);
  g_test_add_func ("/plan/typing/doubt-is-refused", test_doubt_is_refused);
  g_test_add_func ("/plan/typing/unmatched", test_unmatched);
  g_test_add_func ("/plan/typing/edits-keep-comments", test_edits_keep_comments);
  return g_test_run ();
}
