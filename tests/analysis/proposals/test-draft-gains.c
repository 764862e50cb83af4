/* What Draft Plan infers from deeds, addresses and other languages, and what its answers gain. */
#include "analysis/proposals/draft-support.h"
#include "case/review/tg-case-draft.h"

#define COLUMNS "timestamp,type,user,site,subject,form,item,new_value\n"

/* @rest is "TYPE,USER,SITE,SUBJECT,FORM"; each event gets an item of its own. */
static void
add_events (GString *csv, guint count, const char *rest)
{
  for (guint i = 0; i < count; i++)
    g_string_append_printf (csv, "2024-03-01T15:00:00Z,%s,I%zu,1\n", rest, csv->len);
}

static void
import_team (void)
{
  g_autoptr (GString) csv = g_string_new (COLUMNS);

  add_events (csv, 100, "ITEM_VALUE_ENTERED,u1,1,S1,VS");
  add_events (csv, 2, "ITEM_VALUE_ENTERED,u2,2,S2,VS");
  add_events (csv, 2, "DATA_SIGNED,u3,1,S1,VS");
  add_events (csv, 5, "DATA_VERIFIED,u4,1,S1,VS");
  add_events (csv, 1, "ITEM_VALUE_ENTERED,u4,1,S1,VS");
  add_events (csv, 12, "ITEM_VALUE_ENTERED,u5,1,S1,QOL");
  add_events (csv, 1, "USER_LOGIN,u6,1,,");
  fixture_import_text ("trail.csv", csv->str);
}

static void
test_deeds (void)
{
  import_team ();
  g_assert_cmpstr (draft_list (NULL, "users"), ==,
                   "investigator=u3\ncoordinator=u1\ncoordinator=u2\nmonitor=u4\npatient=u5\n");
  tg_assert_contains (draft_get_sentences (), "count as staff: u6.");
}

static void
test_systems (void)
{
  import_team ();
  g_assert_cmpstr (draft_list (NULL, "systems"), ==, "randomization=no\nintegrations=no\nai=no\n");
  fixture_import_text ("groups.csv",
                       COLUMNS "2024-03-01T15:00:00Z,SUBJECT_GROUP_ASSIGNED,u1,1,S1,,,A\n");
  g_assert_cmpstr (draft_list (NULL, "systems"), ==, "integrations=no\nai=no\n");
}

static void
test_questions (void)
{
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autoptr (TgDraft) draft = NULL;
  const TgQuestion *first, *last;

  import_team ();
  snapshot = fixture_snapshot ();
  draft = tg_snapshot_draft_plan (snapshot, NULL, NULL);
  first = draft->questions->pdata[0];
  last = draft->questions->pdata[draft->questions->len - 1];
  g_assert_cmpstr (first->title, ==, "Who is who");
  g_assert_true (g_ptr_array_find (first->gains, tg_checks_find ("wrong-role"), NULL));
  g_assert_false (g_ptr_array_find (first->gains, tg_checks_find ("odd-hours"), NULL));
  g_assert_true (last->turns_off);
}

static void
test_addresses (void)
{
  g_autoptr (GString) csv = g_string_new (COLUMNS);

  for (guint site = 1; site <= 5; site++)
    g_string_append_printf (csv, "2024-03-01T15:00:00Z,ITEM_VALUE_ENTERED,u,%u,S%u,F,I,1\n", site,
                            site);
  fixture_import_text ("trail.csv", csv->str);
  fixture_import_text ("sites.csv", "site,name,city,state,country\n1,One,Portland,ME,USA\n"
                                    "2,Two,Paris,Texas,USA\n3,Inselspital Bern,,,\n"
                                    "4,Four,,,Deutschland\n5,Five,London,Ontario,Canada\n");
  g_assert_cmpstr (draft_list (NULL, "zones"), ==,
                   "1=America/New_York\n3=Europe/Zurich\n4=Europe/Berlin\n5=America/Toronto\n");
}

static void
test_languages (void)
{
  g_autoptr (GString) csv = g_string_new (COLUMNS);
  static const char *const items[] = { "Datum der Einwilligung", "Date de la visite",
                                       "Fecha de retirada del consentimiento" };

  for (gsize i = 0; i < G_N_ELEMENTS (items); i++)
    g_string_append_printf (csv, "2024-03-01T15:00:00Z,ITEM_VALUE_ENTERED,u,1,S1,F,%s,2024-03-01\n",
                            items[i]);
  fixture_import_text ("trail.csv", csv->str);
  g_assert_cmpstr (draft_list (NULL, "items"), ==,
                   "critical=F.Datum der Einwilligung\nvisit_date=F.Date de la visite\n"
                   "consent_date=F.Datum der Einwilligung\n"
                   "withdrawal_date=F.Fecha de retirada del consentimiento\n");
}

static void
test_never_filled (void)
{
  fixture_import_text ("trail.csv", COLUMNS "2024-03-01T15:00:00Z,ITEM_VALUE_ENTERED,u,1,S1,F,I,1\n"
                                            "2024-03-01T15:00:00Z,FORM_OPENED,u,1,S1,VS,,\n"
                                            "2024-03-01T15:00:00Z,FORM_OPENED,u,1,S1,SAE,,\n");
  g_assert_cmpstr (draft_list (NULL, "forms"), ==, "");
}

/* With a consent item, the check would need to know of withdrawals, and nothing here says. */
static void
test_coverage_is_kept (void)
{
  fixture_import_text ("trail.csv", COLUMNS
                       "2024-03-01T15:00:00Z,ITEM_VALUE_ENTERED,u,1,S1,IC,ICDAT,2024-03-01\n");
  fixture_import_text ("dm.csv", "STUDYID,USUBJID,RFICDTC\nT,S1,2024-03-01\n");
  g_assert_cmpstr (draft_list (NULL, "items"), ==, "critical=IC.ICDAT\n");
  tg_assert_contains (draft_get_sentences (), "would stop the check “Data without valid consent”");
}

static void
test_rare_visit (void)
{
  g_autoptr (GString) csv = g_string_new ("timestamp,type,subject,visit,form,item,new_value\n");

  for (guint i = 0; i < 12; i++)
    g_string_append_printf (
        csv,
        "2025-01-01T00:00:00Z,ITEM_VALUE_ENTERED,S%u,BASE,SV,VISDAT,2024-01-01\n"
        "2025-01-01T00:00:01Z,ITEM_VALUE_ENTERED,S%u,%s,SV,VISDAT,2024-01-29\n",
        i, i, i < 5 ? "PK" : "W04");
  fixture_import_text ("trail.csv", csv->str);
  g_assert_cmpstr (draft_list (NULL, "study"), ==, "optional_visits=PK\n");
}

static void
test_name_outranks_dates (void)
{
  g_autoptr (GString) csv = g_string_new ("timestamp,type,subject,visit,form,item,new_value\n");

  for (guint i = 0; i < 10; i++)
    g_string_append_printf (csv,
                            "2025-01-01T00:00:00Z,ITEM_VALUE_ENTERED,S%u,%s,SV,VISDAT,2024-01-01\n",
                            i / 2, i % 2 == 0 ? "BASE" : "Woche 2");
  fixture_import_text ("trail.csv", csv->str);
  g_assert_cmpstr (draft_list (NULL, "schedule"), ==, "BASE=0;0\nWoche 2=14;?\n");
}

static const struct
{
  const char *name, *path, *zone;
  guint least;
} samples[] = {
  { "openclinica", "samples/odm/openclinica/juno_demo_full.xml", "UTC", 26 },
  { "rave", "samples/odm/rave/car_message.xml", "UTC", 21 },
  { "secutrial", "samples/secutrial/s_export_CSV-xls_CTU05_short_ref_miss_fr_utf16.zip",
    "Europe/Zurich", 21 },
};

/* Checks that are off do not count, nor does the one that was added after the first sixty. */
static void
test_sample (gconstpointer data)
{
  const gsize index = GPOINTER_TO_SIZE (data);
  g_autofree char *path = tg_test_shared_path (samples[index].path);
  g_autofree char *folder = tg_test_scratch_path (CASE_NAME);
  const TgImportOptions options = { .timezone = (char *) samples[index].zone };
  g_autoptr (TgPlanText) text = tg_plan_text_new (NULL);
  g_autoptr (TgSnapshot) snapshot = NULL;
  g_autoptr (TgDraft) draft = NULL;
  g_autoptr (TgPlan) plan = NULL;
  g_autoptr (TgTrail) trail = NULL;
  g_autoptr (TgResults) results = NULL;
  g_autofree char *written = NULL;
  guint n_running = 0;

  if (path == NULL)
    return;
  tg_case_unref (
      tg_case_import_into (folder, (const char *[]){ path, NULL }, &options, NULL, NULL, NULL));
  snapshot = fixture_snapshot ();
  draft = tg_snapshot_draft_plan (snapshot, NULL, NULL);
  for (guint i = 0; i < draft->proposals->len; i++)
    tg_proposal_apply (draft->proposals->pdata[i], text);
  written = tg_plan_text_to_string (text);
  plan = tg_plan_parse (written, "", NULL);
  trail = tg_plan_apply_zones (plan, tg_snapshot_get_trail (snapshot));
  results = tg_results_new (trail, plan, NULL, NULL);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    n_running += results->checks[i].status <= TG_CHECK_CLEAR
                 && !g_str_equal (tg_checks_get (i)->id, "empty-reason");
  g_test_message ("%u checks run", n_running);
  g_assert_cmpuint (n_running, >=, samples[index].least);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/plan/gains/deeds", test_deeds);
  g_test_add_func ("/plan/gains/systems", test_systems);
  g_test_add_func ("/plan/gains/questions", test_questions);
  g_test_add_func ("/plan/gains/addresses", test_addresses);
  g_test_add_func ("/plan/gains/languages", test_languages);
  g_test_add_func ("/plan/gains/never-filled", test_never_filled);
  g_test_add_func ("/plan/gains/coverage-is-kept", test_coverage_is_kept);
  g_test_add_func ("/plan/gains/name-outranks-dates", test_name_outranks_dates);
  g_test_add_func ("/plan/gains/rare-visit", test_rare_visit);
  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++)
    {
      g_autofree char *path = g_strconcat ("/plan/gains/sample/", samples[i].name, NULL);

      g_test_add_data_func (path, GSIZE_TO_POINTER (i), test_sample);
    }
  return g_test_run ();
}
