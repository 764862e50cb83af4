/* A pass over the fields must give the same wherever its shares are cut. */
#include "analysis/compare/compare-support.h"

#include "analysis/checks/tg-check.h"
#include "analysis/episodes/busy-trial.h"
#include "store/tg-field-pass.h"
#include "store/tg-store-private.h"

/* Two studies with the same subject keys, each with marks on the study and on a site. */
static const char two_studies[] =
    "timestamp,study,site,subject,visit,form,item,type,new_value,user,role\n"
    "2024-01-01T10:00:00Z,A,1,S1,V1,SV,DATE,ITEM_VALUE_ENTERED,2024-01-01,crc,CRC\n"
    "2024-01-01T11:00:00Z,A,2,S2,V1,SV,DATE,ITEM_VALUE_ENTERED,2023-12-30,crc,CRC\n"
    "2024-01-02T10:00:00Z,B,1,S1,V1,SV,DATE,ITEM_VALUE_ENTERED,2024-01-02,crc,CRC\n"
    "2024-01-02T11:00:00Z,B,2,S2,V1,SV,DATE,ITEM_VALUE_ENTERED,2024-01-02,crc,CRC\n"
    "2024-01-02T12:00:00Z,B,2,S3,V1,EFF,SCORE,ITEM_VALUE_ENTERED,7,crc,CRC\n"
    "2024-01-03T10:00:00Z,A,,,,,,DATA_LOCKED,,dm,Admin\n"
    "2024-01-04T10:00:00Z,B,2,,,,,DATA_SIGNED,,pi,PI\n"
    "2024-01-05T10:00:00Z,A,2,S2,V1,SV,DATE,ITEM_VALUE_MODIFIED,2023-12-31,crc,CRC\n"
    "2024-01-06T10:00:00Z,B,,S3,V1,EFF,,RECORD_DELETED,,crc,CRC\n";

static TgStudy *
read_in_shares (const char *csv, guint share_size)
{
  TgStudy *study;

  tg_field_pass_set_share_size (share_size);
  study = compare_read (BUSY_PLAN, (const char *const[]){ "a.csv", csv, NULL });
  tg_trail_get_statuses (study->trail);
  tg_field_pass_set_share_size (TG_FIELDS_PER_SHARE);
  return study;
}

#define assert_lists_equal(a, b, Type)                                                             \
  g_assert_cmpmem ((a)->data, (a)->len * sizeof (Type), (b)->data, (b)->len * sizeof (Type))

static char *
describe_subjects (const TgStudy *study)
{
  GString *out = g_string_new (NULL);

  TG_FOR_EACH (const TgSubject, subject, study->subjects)
    {
      g_string_append_printf (out, "\n%s %s %u-%u %u-%u %u %x", subject->key, subject->site_key,
                              subject->first_field, subject->end_field, subject->first_form,
                              subject->end_form, subject->first_value, subject->traits);
      TG_FOR_EACH (const TgVisit, visit, subject->visits)
        g_string_append_printf (out, ", %s %u-%u %d %u %u", visit->key, visit->first_form,
                                visit->end_form, visit->date.day, visit->date.row,
                                visit->first_staff_entry);
    }
  return g_string_free (out, FALSE);
}

static void
assert_same_findings (TgStudy *a, TgStudy *b)
{
  g_autoptr (TgResults) first = tg_results_new_for_study (a, NULL, NULL);
  g_autoptr (TgResults) second = tg_results_new_for_study (b, NULL, NULL);

  g_assert_cmpuint (first->findings->len, >, 0);
  g_assert_cmpuint (first->findings->len, ==, second->findings->len);
  for (guint i = 0; i < first->findings->len; i++)
    g_assert_cmpstr (tg_finding_get_english (first->findings->pdata[i]), ==,
                     tg_finding_get_english (second->findings->pdata[i]));
}

static void
assert_cuts_do_not_matter (const char *csv, guint share_size)
{
  g_autoptr (TgStudy) whole = read_in_shares (csv, G_MAXINT);
  g_autoptr (TgStudy) cut = read_in_shares (csv, share_size);
  g_autofree char *whole_subjects = describe_subjects (whole);
  g_autofree char *cut_subjects = describe_subjects (cut);
  const gsize size = whole->fields->n_fields * sizeof (guint32);

  g_assert_cmpuint (whole->fields->n_fields, >, 2 * share_size);
  g_assert_true (
      tg_statuses_equal (tg_trail_get_statuses (whole->trail), tg_trail_get_statuses (cut->trail)));
  g_assert_cmpstr (whole_subjects, ==, cut_subjects);
  g_assert_cmpmem (whole->latest_values, size, cut->latest_values, size);
  g_assert_cmpmem (whole->latest_codes, size, cut->latest_codes, size);
  g_assert_cmpmem (whole->deleted_levels, size / 4, cut->deleted_levels, size / 4);
  assert_lists_equal (whole->items, cut->items, TgItem);
  assert_lists_equal (whole->forms, cut->forms, TgForm);
  assert_lists_equal (whole->queries, cut->queries, TgQuerySpan);
  assert_lists_equal (whole->assessments, cut->assessments, TgAssessment);
  assert_lists_equal (whole->changed_fields, cut->changed_fields, guint32);
  assert_lists_equal (whole->rewritten_fields, cut->rewritten_fields, guint32);
  assert_same_findings (whole, cut);
}

static void
test_busy_trial (void)
{
  g_autofree char *csv = busy_trial_write (&(BusyTrial){ 3, 4, 15, TRUE, TRUE, 12, 2 });

  assert_cuts_do_not_matter (csv, 1);
  assert_cuts_do_not_matter (csv, 500);
}

static void
test_two_studies (void)
{
  for (guint share_size = 1; share_size <= 3; share_size++)
    assert_cuts_do_not_matter (two_studies, share_size);
}

/* Days before 1970, a day's first and last moment, gaps, and undated rows. */
static void
test_days (void)
{
  TgTime *times = tg_array_new (TgTime, 5000);
  g_auto (TgDays) days = { 0 };

  for (guint row = 0; row < 5000; row++)
    times[row] = row >= 4990  ? TG_TIME_NONE
                 : row < 4960 ? ((TgTime) row / 2 - 1000) * G_TIME_SPAN_DAY / 200 - 1 + row % 2
                              : row * G_TIME_SPAN_DAY;
  tg_days_init (&days, &(TgEvents){ .n_rows = 5000, .times = times });
  for (guint row = 0; row < 5000; row++)
    g_assert_cmpint (tg_days_get (&days, row), ==,
                     times[row] != TG_TIME_NONE ? tg_time_get_day (times[row]) : TG_DAY_NONE);
  tg_array_unref (times);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/study/shares/busy-trial", test_busy_trial);
  g_test_add_func ("/study/shares/two-studies", test_two_studies);
  g_test_add_func ("/study/shares/days", test_days);
  return g_test_run ();
}
