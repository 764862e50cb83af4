/* SDTM and ADaM, alone or beside a trail, make subjects with their sites, visits and days. */
#include "analysis/compare/compare-support.h"

#include "study/tg-census.h"
#include "study/tg-schedule.h"

#define TRAIL_HEADER "timestamp,subject,form,item,type,old_value,new_value,user\n"
#define ENTRY(subject) "2024-05-01T09:00:00Z," subject ",F,X,ITEM_VALUE_ENTERED,,1,c\n"

static const char dm[] = "STUDYID,DOMAIN,USUBJID,SITEID,COUNTRY,RFSTDTC,RFENDTC\n"
                         "S,DM,S-1,10,FRA,2024-01-05,2024-02-01\n"
                         "S,DM,S-2,10,FRA,2024-01-10,\n"
                         "S,DM,S-3,20,CAN,,\n";

static void
append_day (GString *out, TgDay day)
{
  g_autofree char *time = day != TG_DAY_NONE ? tg_time_to_string (day * G_TIME_SPAN_DAY) : NULL;

  g_string_append_printf (out, "%.5s", time != NULL ? time + strlen ("2024-") : "?");
}

/* A line for each subject: its site, country, days on study and dated visits. */
static void
assert_subjects (const TgStudy *study, const char *expected)
{
  g_autoptr (GString) out = g_string_new (NULL);

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    {
      const char *site = study->site_keys->pdata[subject->site_number];
      const char *country =
          tg_dictionary_get (study->countries, study->site_countries[subject->site_number]);

      g_string_append_printf (out, "%s %s %s ", subject->key, site != NULL ? site : "?",
                              country != NULL ? country : "?");
      append_day (out, tg_study_get_days_on_study (study, subject).first);
      g_string_append_c (out, '/');
      append_day (out, tg_study_get_days_on_study (study, subject).last);
      TG_FOR_EACH (const TgVisit, visit, subject->visits)
        {
          g_string_append_printf (out, " %s=", visit->key);
          append_day (out, visit->date.day);
        }
      g_string_append_c (out, '\n');
    }
  g_assert_cmpstr (out->str, ==, expected);
}

static void
assert_census (const TgStudy *study, const char *terms, guint subjects, guint sites)
{
  g_autoptr (TgFilter) filter = terms != NULL ? compare_filter (terms) : NULL;
  g_autoptr (GArray) rows = terms != NULL ? tg_trail_select (study->trail, filter, NULL) : NULL;
  TgSummary summary;

  tg_study_summarize (study, filter, rows, &summary);
  g_assert_cmpuint (summary.subjects, ==, subjects);
  g_assert_cmpuint (summary.sites, ==, sites);
}

/* SV and DM outrank the findings, whose stray subject and visit are not taken. */
static void
test_sdtm (void)
{
  static const char sv[] = "DOMAIN,USUBJID,VISIT,SVSTDTC\n"
                           "SV,S-1,DAY 1,2024-01-04\n"
                           "SV,S-2,WEEK 8,2024-03-06\n";
  static const char vs[] = "DOMAIN,USUBJID,VSTESTCD,VISIT,VSDTC\n"
                           "VS,S-1,HR,WEEK 2,2024-01-19\n"
                           "VS,S-9,HR,WEEK 2,2024-01-19\n";
  g_autoptr (TgStudy) study =
      compare_read (NULL, (const char *const[]){ "dm.csv", dm, "sv.csv", sv, "vs.csv", vs, NULL });

  assert_subjects (study, "S-1 10 FRA 01-04/02-01 DAY 1=01-04\n"
                          "S-2 10 FRA 03-06/03-06 WEEK 8=03-06\n"
                          "S-3 20 CAN ?/?\n");
  assert_census (study, NULL, 3, 2);
  assert_census (study, "site=10", 2, 1);
  assert_census (study, "user=c", 0, 0);
  g_assert_cmpuint (tg_trail_get_source (study->trail, 0)->notes->len, ==, 0);
}

/* The value carried forward dates no visit, and nothing can show that week 2 was held. */
static void
test_findings_alone (void)
{
  static const char advs[] = "STUDYID,USUBJID,SITEID,COUNTRY,ADT,AVISIT,PARAMCD,DTYPE\n"
                             "S,A,1,GBR,08/02/2024,BASE,HR,NA\n"
                             "S,A,1,GBR,13/03/2024,WEEK 4,HR,NA\n"
                             "S,B,2,IRL,01/02/2024,BASE,HR,NA\n"
                             "S,B,2,IRL,01/02/2024,WEEK 4,HR,LOCF\n";
  g_autoptr (TgStudy) study = compare_read ("[schedule]\nBASE = 0, 0\nWEEK 2 = 14, 3\n"
                                            "WEEK 4 = 28, 3\n",
                                            (const char *const[]){ "results.csv", advs, NULL });
  g_autoptr (GArray) schedule = tg_study_dup_schedule (study);

  assert_subjects (study, "A 1 GBR 02-08/03-13 BASE=02-08 WEEK 4=03-13\n"
                          "B 2 IRL 02-01/02-01 BASE=02-01\n");
  assert_census (study, NULL, 2, 2);
  g_assert_cmpuint (schedule->len, ==, 2);
}

static void
test_adsl (void)
{
  static const char adsl[] = "STUDYID,USUBJID,SITEID,TRTSDT,EOSSTT,EOSDT\n"
                             "S,A,1,2024-01-02,COMPLETED,2024-04-01\n"
                             "S,B,1,2024-01-03,DISCONTINUED,2024-02-01\n"
                             "S,C,2,2024-01-04,ONGOING,\n";
  g_autoptr (TgStudy) study = compare_read (NULL, (const char *const[]){ "adsl.csv", adsl, NULL });

  assert_subjects (study, "A 1 ? 01-02/04-01\nB 1 ? 01-03/02-01\nC 2 ? 01-04/04-01\n");
  g_assert_cmpint (tg_study_get_subject (study, 0)->completion.day, !=, TG_DAY_NONE);
  g_assert_cmpint (tg_study_get_subject (study, 1)->withdrawal.day, !=, TG_DAY_NONE);
}

static void
test_beside_a_trail (void)
{
  g_autoptr (TgStudy) joined = compare_read (
      NULL, (const char *const[]){ "a.csv", (TRAIL_HEADER ENTRY ("1")), "dm.csv", dm, NULL });
  g_autoptr (TgStudy) apart = compare_read (
      NULL, (const char *const[]){ "a.csv", (TRAIL_HEADER ENTRY ("x")), "dm.csv", dm, NULL });

  assert_subjects (joined, "1 10 FRA 01-05/05-01\nS-2 10 FRA 01-10/05-01\nS-3 20 CAN ?/?\n");
  assert_census (joined, NULL, 3, 2);
  assert_census (joined, "user=c", 1, 1);
  assert_census (apart, NULL, 1, 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/study/domains/sdtm", test_sdtm);
  g_test_add_func ("/study/domains/findings-alone", test_findings_alone);
  g_test_add_func ("/study/domains/adsl", test_adsl);
  g_test_add_func ("/study/domains/beside-a-trail", test_beside_a_trail);
  return g_test_run ();
}
