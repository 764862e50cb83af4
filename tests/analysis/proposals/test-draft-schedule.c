/* The visit schedule that Draft Plan proposes, from tables and from dates. */
#include "analysis/proposals/draft-support.h"
#include "analysis/proposals/tg-activity-table.h"

static void
test_timing (void)
{
  static const char *const cases[][2] = {
    { "28", "28" },
    { "28.0", "28" },
    { "Day 28 ± 3", "28 -3 +3" },
    { "D28 (+/-3)", "28 -3 +3" },
    { "Week 4 ± 3 days", "28 -3 +3" },
    { "Week 12 ± 1 week", "84 -7 +7" },
    { "Week 4 (Day 29 -3/+5)", "29 -3 +5" },
    { "28 -3/+5", "28 -3 +5" },
    { "28 -30/+5", "28 -30 +5" },
    { "28 (+5/-3)", "28 -3 +5" },
    { "28 (+7)", "28 -0 +7" },
    { "Day −28 to −1", "-28 -0 +27" },
    { "Days 26–30", "26 -0 +4" },
    { "Day 1 ± 2 h", "1" },
    { "W04", "28" },
    { "2-Week F/U", "14" },
    { "C2D1", NULL },
    { "Cycle 2 Day 1", NULL },
    { "3 months", NULL },
    { "1.5", NULL },
    { "Period 2", NULL },
    { "X", NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      TgVisitTiming timing;
      g_autofree char *actual = NULL;

      if (tg_visit_timing_parse (cases[i][0], 1, &timing))
        actual = timing.has_window
                     ? g_strdup_printf ("%d -%d +%d", timing.day, timing.before, timing.after)
                     : g_strdup_printf ("%d", timing.day);
      g_test_message ("%s", cases[i][0]);
      g_assert_cmpstr (actual, ==, cases[i][1]);
    }
}

/* SCR, BASE, W04 and V9 at days -10, 0, 28 and 100, each up to two days late, and UNSCHED. */
static void
import_visits (guint n_subjects)
{
  static const char *const names[] = { "SCR", "BASE", "W04", "V9", "UNSCHED" };
  static const int days[] = { -10, 0, 28, 100, 50 };
  g_autoptr (GString) csv = g_string_new ("timestamp,type,subject,visit,form,item,new_value\n");

  for (guint subject = 0; subject < n_subjects; subject++)
    for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
      {
        g_string_append_printf (csv, "2025-01-01T00:00:0%dZ,ITEM_VALUE_ENTERED,S%u,%s,SV,VISDAT,",
                                (int) i, subject, names[i]);
        tg_day_append (csv, 19800 + 9 * (int) subject + days[i]
                                + (days[i] != 0 ? (int) subject % 3 : 0));
        g_string_append_c (csv, '\n');
      }
  fixture_import_text ("trail.csv", csv->str);
}

static void
test_from_dates (void)
{
  import_visits (5);
  g_assert_cmpstr (draft_list (NULL, "schedule"), ==, "BASE=0;0\nSCR=-9;3\nW04=28;3\nV9=101;3\n");
  tg_assert_contains (draft_get_sentences (), "5 of 5 subjects fall within this window");

  g_assert_cmpstr (draft_list ("[schedule]\nbase = 0;0\nv9 = 99;1\n", "schedule"), ==,
                   "SCR=-9;3\nW04=28;3\n");

  /* The plan counts from screening, so the draft must too. */
  g_assert_cmpstr (draft_list ("[schedule]\nSCR = 0;0\n", "schedule"), ==,
                   "BASE=9;3\nW04=38;3\nV9=110;3\n");
  g_assert_cmpstr (draft_list ("[schedule]\nOTHER = 0;0\n", "schedule"), ==, "");
}

static void
test_too_few_dates (void)
{
  import_visits (4);
  g_assert_cmpstr (draft_list (NULL, "schedule"), ==, "BASE=0;0\nW04=28;?\n");
  tg_assert_contains (draft_get_sentences (), "The window is not known");
  tg_assert_contains (draft_get_sentences (), "No day could be found for these visits: SCR, V9.");
}

static const struct
{
  const char *name;
  const char *table;
  const char *schedule;
} shapes[] = {
  { "tall",
    "Visit,Study day,Window (days)\nScreening,-14,±7\nBaseline,1,0\nWeek 4,29,3\nVisit "
    "9,99,-2/+6\n",
    "SCR=-14;7\nBASE=0;0\nW04=28;3\nV9=100;4\n" },
  { "weeks", "visit_name,week,days_before,days_after\nBASE,0,,\nW04,4,2,2\nV9,14,5,5\n",
    "BASE=0;0\nW04=28;2\nV9=98;5\n" },
  { "wide",
    "Procedure,Screening,Baseline,Week 4,Visit 9\nDay,-28 to -2,1,29,99\nVisit window,,,+/- 2 "
    "days,± 1 week\nConsent,X,,,\nVital signs,X,X,X,X\n",
    "SCR=-15;13\nBASE=0;0\nW04=28;2\nV9=98;7\n" },
  { "two-headings",
    ",Screening "
    "period,Treatment,,\nVisit,SCR,BASE,W04,V9\nDay,-7,0,28,98\nWindow,1,0,2,4\nECG,X,,X,\n",
    "SCR=-7;1\nBASE=0;0\nW04=28;2\nV9=98;4\n" },
  { "crosses", "Assessment,Baseline (Day 1),Week 4 (Day 29 ±2)\nECG,X,X\n",
    "BASE=0;0\nW04=28;2\n" },
  { "sdtm",
    "STUDYID,DOMAIN,VISITNUM,VISIT,VISITDY,ARMCD\nS,TV,1,BASE,1,A\nS,TV,2,W04,29,A\nS,TV,1,BASE,1,"
    "B\nS,TV,2,W04,29,B\n",
    "BASE=0;0\nW04=28;?\n" },
  { "anchor-not-in-study", "visit,day,window\nDosing,0,0\nW04,28,2\nV9,98,4\n",
    "W04=0;2\nV9=70;4\n" },
  { "results", "USUBJID,VISIT,VISITDY\nS0,BASE,1\nS0,W04,40\n", "BASE=0;0\nW04=28;?\n" },
};

static void
test_shape (gconstpointer index)
{
  import_visits (1);
  fixture_import_text ("activities.csv", shapes[GPOINTER_TO_SIZE (index)].table);
  g_assert_cmpstr (draft_list (NULL, "schedule"), ==, shapes[GPOINTER_TO_SIZE (index)].schedule);
}

static void
test_table_joins_a_plan (void)
{
  import_visits (1);
  fixture_import_text ("activities.csv",
                       "visit,day,window\nSCR,-14,2\nBASE,1,0\nW04,29,3\nWeek 99,694,3\n");
  g_assert_cmpstr (draft_list ("[schedule]\nSCR = 0;0\n", "schedule"), ==, "BASE=14;0\nW04=42;3\n");
  tg_assert_contains (draft_get_sentences (), "match none of the study's: Week 99.");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/plan/schedule/timing", test_timing);
  g_test_add_func ("/plan/schedule/from-dates", test_from_dates);
  g_test_add_func ("/plan/schedule/too-few-dates", test_too_few_dates);
  g_test_add_func ("/plan/schedule/table-joins-a-plan", test_table_joins_a_plan);
  for (gsize i = 0; i < G_N_ELEMENTS (shapes); i++)
    {
      g_autofree char *path = g_strconcat ("/plan/schedule/shape/", shapes[i].name, NULL);

      g_test_add_data_func (path, GSIZE_TO_POINTER (i), test_shape);
    }
  return g_test_run ();
}
