/* The facts that a study draws from its trail and tables, and how it reads values. */
#include "import/import-support.h"
#include "selftest/tg-scenario.h"

static char *
describe_period (TgPeriod period)
{
  GString *out = g_string_new (NULL);

  if (period.first != TG_DAY_NONE)
    tg_day_append (out, period.first);
  if (period.last != period.first)
    tg_day_append (g_string_append (out, " to "), period.last);
  return g_string_free (out, FALSE);
}

static void
test_dates (void)
{
  static const char *const cases[][2] = {
    { "01 JAN 1980", "1980-01-01" },
    { "01JAN1980", "1980-01-01" },
    { "5-Mar-2024", "2024-03-05" },
    { "June 3, 2019", "2019-06-03" },
    { "2024-03-05T23:30:00-08:00", "2024-03-05" },
    { "31/01/2024", "2024-01-31" },
    { "2024-02", "2024-02-01 to 2024-02-29" },
    { "2024-12-UN", "2024-12-01 to 2024-12-31" },
    { "UN FEB 2023", "2023-02-01 to 2023-02-28" },
    { "UN UNK 2024", "2024-01-01 to 2024-12-31" },
    { "2024---05", "2024-01-01 to 2024-12-31" },
    { "2024", "2024-01-01 to 2024-12-31" },
    { "01/02/2024", "" },
    { "30 FEB 2024", "" },
    { "01 NNN 2008", "" },
    { "10 Jan CC", "" },
    { "60", "" },
    { " ", "" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_listing (describe_period (tg_value_read_date (cases[i][0], TG_DATE_ORDER_UNKNOWN)),
                    cases[i][1]);
  assert_listing (describe_period (tg_value_read_date ("01/02/2024", TG_DATE_ORDER_DMY)),
                  "2024-02-01");
}

static void
test_answers (void)
{
  g_assert_true (tg_value_is_yes ("Yes") && tg_value_is_yes (" y") && tg_value_is_yes ("1"));
  g_assert_false (tg_value_is_yes ("No") || tg_value_is_yes ("0") || tg_value_is_yes (NULL));
  g_assert_true (tg_values_agree ("01 JAN 1980", "1980-01-01", TG_DATE_ORDER_UNKNOWN));
  g_assert_true (tg_values_agree ("60.0", " 60", TG_DATE_ORDER_UNKNOWN));
  g_assert_false (tg_values_agree ("0", NULL, TG_DATE_ORDER_UNKNOWN));
}

static void
test_subject_from_sdtm (void)
{
  g_autoptr (TgResults) results = tg_scenario_run (
      "01-01 ENTERED VS.HR subject=7\n"
      "file dm.csv STUDYID,USUBJID,SUBJID,SITEID,RFICDTC / T,T-A-7,7,A,2023-12-20 / T,T-B-8,8,B,\n"
      "file sv.csv USUBJID,VISIT,SVSTDTC / T-A-7,v1,2023-12-30 / T-A-7,Week 2,2024-01\n"
      "file ds.csv USUBJID,EPOCH,DSDECOD,DSSTDTC / T-A-7,TREATMENT,COMPLETED,2024-03-01"
      " / T-A-7,FOLLOW-UP,LOST TO FOLLOW-UP,2024-05-01 / T-B-8,SCREENING,COMPLETED,2024-01-01",
      NULL);
  g_autoptr (TgStudy) study = tg_study_new (results->trail, results->plan);
  const TgSubject *subject = tg_study_get_subject (study, tg_study_find_subject (study, "T-A-7"));
  const TgSubject *other = tg_study_get_subject (study, tg_study_find_subject (study, "T-B-8"));

  g_assert_cmpuint (study->subjects->len, ==, 2);
  g_assert_cmpstr (subject->key, ==, "7");
  g_assert_cmpint (subject->consent.day, ==, tg_day_from_date ((TgDate){ 2023, 12, 20 }));
  g_assert_cmpint (subject->first_day, ==, tg_day_from_date ((TgDate){ 2023, 12, 30 }));
  g_assert_cmpint (tg_study_find_visit (study, subject, "V1")->date.day, ==, subject->first_day);
  g_assert_cmpint (tg_study_find_visit (study, subject, "Week 2")->date.day, ==, TG_DAY_NONE);
  g_assert_cmpint (subject->completion.day, ==, TG_DAY_NONE);
  g_assert_cmpint (subject->withdrawal.day, ==, tg_day_from_date ((TgDate){ 2024, 5, 1 }));
  g_assert_cmpstr (other->site_key, ==, "B");
  g_assert_cmpint (tg_subject_get_last_day (other), ==, TG_DAY_NONE);
}

static void
test_query_spans (void)
{
  g_autoptr (TgResults) results =
      tg_scenario_run ("01-01 QUERY_CREATED VS.HR\n01-02 QUERY_RESPONDED VS.HR\n"
                       "01-03 QUERY_CLOSED VS.HR\n01-04 QUERY_REOPENED VS.HR",
                       NULL);
  const TgQuerySpan expected[] = { { 0, 0, 1, 2 }, { 0, 3, TG_ROW_NONE, TG_ROW_NONE } };
  g_autoptr (TgStudy) study = tg_study_new (results->trail, results->plan);
  const TgList *spans = study->queries;

  g_assert_cmpmem (spans->data, spans->len * sizeof (TgQuerySpan), expected, sizeof expected);
}

/* The situation of tables 1 to 3 of FDA's guidance on electronic source data: values from several
 * kinds of originator, one corrected with its original kept, and a list of who may originate data.
 */
static const char esource_trail[] =
    "timestamp,subject,form,item,type,old_value,new_value,reason,user\n"
    "\"June 3, 2019 3:00 pm\",P7,DM,ID,Insert,,P7,,randomiser\n"
    "\"June 3, 2019 10:53 am\",P7,DM,AGE,Insert,,31,,investigator\n"
    "\"June 3, 2019 10:53 am\",P7,LB,DRAWN,Insert,,\"June 3, 2019 9:23 am\",,investigator\n"
    "\"June 4, 2019 12:00 pm\",P7,LB,HGB,Insert,,14.8,,laboratory\n"
    "\"June 3, 2019 10:20 am\",P7,VS,BP,Insert,,118/76,,cuff-1\n"
    "\"July 8, 2019 9:00 am\",P7,LB,HGB,Update,14.8,11.9,Sample run again,assistant\n";

static const char esource_originators[] =
    "user,role,authorized_from,authorized_to\n"
    "investigator,Investigator,\"January 7, 2019\",\"December 4, 2020\"\n"
    "assistant,Coordinator,\"March 4, 2019\",\"July 5, 2019\"\n"
    "laboratory,System,\"August 30, 2019\",\"January 6, 2020\"\n"
    "cuff-1,System,\"May 13, 2019\",\"December 11, 2020\"\n";

static char *
list_finding_users (const TgResults *results, const char *check)
{
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < results->findings->len; i++)
    if (((const TgFinding *) results->findings->pdata[i])->check == tg_checks_find (check))
      g_string_append_printf (
          out, "%s;",
          tg_finding_get_text (results->findings->pdata[i], results->trail, TG_COLUMN_USER));
  return g_string_free (out, FALSE);
}

static void
test_esource_tables (void)
{
  g_autoptr (TgTrail) events = import_read_text ("trail.csv", esource_trail);
  g_autoptr (TgTrail) trail = import_add_text (events, "originators.csv", esource_originators);
  g_autoptr (TgResults) results = tg_scenario_check_trail (trail, NULL, NULL);
  g_autoptr (TgStudy) study = tg_study_new (results->trail, results->plan);
  const guint field = tg_trail_find_field (study->trail, 5);
  const TgRows history = tg_study_get_history (study, field);

  assert_listing (import_list_events (trail, "timestamp,item,old_value,new_value,user,reason"),
                  "2019-06-03T10:20:00Z|BP|-|118/76|cuff-1|-\n"
                  "2019-06-03T10:53:00Z|AGE|-|31|investigator|-\n"
                  "2019-06-03T10:53:00Z|DRAWN|-|June 3, 2019 9:23 am|investigator|-\n"
                  "2019-06-03T15:00:00Z|ID|-|P7|randomiser|-\n"
                  "2019-06-04T12:00:00Z|HGB|-|14.8|laboratory|-\n"
                  "2019-07-08T09:00:00Z|HGB|14.8|11.9|assistant|Sample run again\n");
  g_assert_cmpuint (tg_rows_count (history), ==, 2);
  g_assert_cmpstr (tg_study_get_value (study, history.begin[0]), ==, "14.8");
  g_assert_cmpint (study->classes[history.begin[0]], ==, TG_ROLE_SYSTEM);
  g_assert_cmpstr (tg_study_get_value (study, study->latest_values[field]), ==, "11.9");

  assert_listing (list_finding_users (results, "outside-authorization"), "laboratory;assistant;");
  assert_listing (list_finding_users (results, "user-unlisted"), "randomiser;");
  g_assert_cmpint (tg_results_get_check (results, tg_checks_find ("broken-history"))->status, ==,
                   TG_CHECK_CLEAR);
  g_assert_cmpint (tg_results_get_check (results, tg_checks_find ("missing-reason"))->status, ==,
                   TG_CHECK_CLEAR);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/study/dates", test_dates);
  g_test_add_func ("/study/answers", test_answers);
  g_test_add_func ("/study/subject-from-sdtm", test_subject_from_sdtm);
  g_test_add_func ("/study/query-spans", test_query_spans);
  g_test_add_func ("/study/esource-tables", test_esource_tables);
  return g_test_run ();
}
