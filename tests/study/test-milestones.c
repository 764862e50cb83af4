/* Consent and the end of study from items of the CRF, and what a lack of locks or signatures
 * proves. */
#include "analysis/checks/tg-check.h"
#include "case/tg-case-fixture.h"

#define ITEMS                                                                                      \
  "[zones]\n* = UTC\n[items]\ncritical = VS.*\nconsent_date = IC.DAT\nvisit_date = SV.DAT\n"       \
  "completion_date = DS.DAT\nwithdrawal_date = DS.DAT\ndisposition = DS.DECOD;DS.COMPLYN\n"
#define CONSENT "01-10,V1,IC,DAT,2024-01-05\n"

/* Each line is "MM-DD,VISIT,FORM,ITEM,VALUE" of one subject; a "!" before it marks a change. */
static void
import_values (const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autoptr (GString) csv =
      g_string_new ("timestamp,type,subject,role,visit,form,item,new_value\n");

  for (GStrv line = lines; *line != NULL && **line != '\0'; line++)
    g_string_append_printf (csv, "2024-%.5sT02:00:00Z,ITEM_VALUE_%s,S1,CRC%s\n",
                            *line + (**line == '!'), **line == '!' ? "MODIFIED" : "ENTERED",
                            strchr (*line, ','));
  fixture_import_text ("trail.csv", csv->str);
}

static void
assert_check (const char *plan_text, const char *id, TgCheckStatus status, const char *words)
{
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  g_autoptr (TgPlan) plan = tg_plan_parse (plan_text, "", NULL);
  g_autoptr (TgTrail) trail = tg_plan_apply_zones (plan, tg_snapshot_get_trail (snapshot));
  g_autoptr (TgResults) results = tg_results_new (trail, plan, NULL, NULL);
  const TgCheckResult *result = tg_results_get_check (results, tg_checks_find (id));
  g_autoptr (GString) said = g_string_new (tg_message_get_text (result->why));

  for (guint i = 0; i < results->findings->len; i++)
    if (((const TgFinding *) results->findings->pdata[i])->check == result->check)
      g_string_append (said, tg_finding_get_summary (results->findings->pdata[i]));
  g_test_message ("%s: %s", id, said->str);
  g_assert_cmpstr (tg_check_status_get_name (result->status), ==,
                   tg_check_status_get_name (status));
  tg_assert_contains (said->str, words);
}

static const struct
{
  const char *name, *values, *check;
  TgCheckStatus status;
  const char *words;
} cases[] = {
  { "consent-transcribed-later", "01-06,V1,VS,HR,70\n" CONSENT, "data-before-consent",
    TG_CHECK_CLEAR, "" },
  { "data-before-consent", "01-04,V1,VS,HR,70\n" CONSENT, "data-before-consent", TG_CHECK_FINDINGS,
    "before consent was signed on 2024-01-05" },
  { "partial-consent", "01-10,V1,IC,DAT,2024-01\n", "data-before-consent", TG_CHECK_NOT_ASSESSABLE,
    "partial or unreadable" },
  { "withdrawals-unknown", CONSENT, "data-without-valid-consent", TG_CHECK_NOT_ASSESSABLE,
    "Nothing says who withdrew" },
  { "consent-withdrawn",
    CONSENT
    "02-09,V2,VS,HR,70\n03-01,E,DS,DAT,2024-02-01\n03-01,E,DS,DECOD,Einwilligung widerrufen",
    "data-without-valid-consent", TG_CHECK_FINDINGS, "withdrawn on 2024-02-01" },
  { "left-for-another-reason",
    CONSENT "02-09,V2,VS,HR,70\n03-01,E,DS,DAT,2024-02-01\n03-01,E,DS,DECOD,Adverse event",
    "data-without-valid-consent", TG_CHECK_CLEAR, "" },
  { "left-for-no-reason",
    CONSENT "02-09,V2,VS,HR,70\n03-01,E,DS,DAT,2024-02-01\n03-01,E,DS,COMPLYN,No",
    "data-without-valid-consent", TG_CHECK_NOT_ASSESSABLE, "Ask why it left" },
  { "change-after-completion",
    "01-10,V1,VS,HR,70\n!02-09,V1,VS,HR,71\n03-01,E,DS,DAT,2024-02-01\n03-01,E,DS,COMPLYN,Yes",
    "change-after-completion", TG_CHECK_FINDINGS, "completed on 2024-02-01" },
  { "undated-completion", "01-10,V1,VS,HR,70\n!02-09,V1,VS,HR,71\n03-01,E,DS,COMPLYN,Yes",
    "change-after-completion", TG_CHECK_CLEAR, "" },
  { "milestone-is-no-end",
    "01-10,V1,VS,HR,70\n03-01,E,DS,DAT,2024-02-01\n03-01,E,DS,DECOD,Randomized",
    "change-after-completion", TG_CHECK_NOT_ASSESSABLE, "No subject is recorded as completed" },
  { "code-is-no-answer", "01-10,V1,VS,HR,70\n03-01,E,DS,DAT,2024-02-01\n03-01,E,DS,DECOD,1",
    "change-after-completion", TG_CHECK_NOT_ASSESSABLE, "No subject is recorded as completed" },
};

static void
test_case (gconstpointer data)
{
  const gsize i = GPOINTER_TO_SIZE (data);

  import_values (cases[i].values);
  assert_check (ITEMS, cases[i].check, cases[i].status, cases[i].words);
}

static void
test_hour_needs_a_site (void)
{
  import_values (CONSENT);
  assert_check (NULL, "odd-hours", TG_CHECK_NOT_ASSESSABLE, "local time is not known");
  assert_check ("[zones]\n* = Asia/Tokyo\n", "odd-hours", TG_CHECK_CLEAR, "");
  assert_check ("[zones]\n* = UTC\n", "odd-hours", TG_CHECK_FINDINGS, "2024-01-10 02:00");
}

static void
test_open_windows (void)
{
#define SCHEDULE ITEMS "[schedule]\nV1 = 0;0\n"
  import_values ("01-01,V1,SV,DAT,2024-01-01\n06-01,V2,SV,DAT,2024-02-01\n");
  assert_check (SCHEDULE "V2 = 14;3\n", "visit-out-of-window", TG_CHECK_FINDINGS, "");
  assert_check (SCHEDULE "V2 = 14;?\n", "visit-out-of-window", TG_CHECK_NOT_ASSESSABLE,
                "window is not");
  assert_check (SCHEDULE "V3 = 60;3\n", "missing-visit", TG_CHECK_FINDINGS, "");
  assert_check (SCHEDULE "V3 = 60;?\n", "missing-visit", TG_CHECK_NOT_ASSESSABLE, "window is not");
  assert_check (SCHEDULE "V2 = 31;3\nV3 = 60;3\n[study]\noptional_visits = V3\n", "missing-visit",
                TG_CHECK_CLEAR, "");
}

static void
test_unused_systems (void)
{
  import_values (CONSENT);
  assert_check ("[systems]\ndevices = no\n", "shared-device", TG_CHECK_OFF, "Not applicable");
  fixture_import_text ("ecoa.csv", "timestamp,type,subject,item,new_value,device\n"
                                   "2024-01-01T09:00:00Z,ITEM_VALUE_ENTERED,S1,Q,1,D\n"
                                   "2024-01-01T10:00:00Z,ITEM_VALUE_ENTERED,S2,Q,1,D\n");
  assert_check ("[systems]\ndevices = no\n", "shared-device", TG_CHECK_FINDINGS, "");
}

#define LOG_HEADER "timestamp,username,action,details,record\n"
#define LOG_UPDATE "2024-06-01 09:00,bo,Update record 1,\"hr = '71'\",1\n"
#define LOG_CREATE "2024-01-02 09:00,ann,Create record 1,\"record_id = '1', hr = '70'\",1\n"
#define LOG_EXPORT "2024-01-01 09:00,ann,Data export,Download exported data file (CSV raw),\n"

static const struct
{
  const char *name, *log;
  TgCheckStatus status;
  const char *words;
} logs[] = {
  { "complete", LOG_UPDATE LOG_CREATE LOG_EXPORT, TG_CHECK_CLEAR, "Nothing was locked: REDCap" },
  { "records-only", LOG_UPDATE LOG_CREATE, TG_CHECK_NOT_ASSESSABLE, "is unfiltered" },
  { "one-user", LOG_CREATE LOG_EXPORT, TG_CHECK_NOT_ASSESSABLE, "is unfiltered" },
  { "starts-late", LOG_UPDATE LOG_EXPORT, TG_CHECK_NOT_ASSESSABLE, "lacks part of" },
  { "unknown-action", "2024-06-02 09:00,bo,Verriegeln 1,,1\n" LOG_UPDATE LOG_CREATE LOG_EXPORT,
    TG_CHECK_NOT_ASSESSABLE, "may be one" },
};

static void
test_log (gconstpointer data)
{
  const gsize i = GPOINTER_TO_SIZE (data);
  g_autofree char *text = g_strconcat (LOG_HEADER, logs[i].log, NULL);

  fixture_import_text ("log.csv", text);
  assert_check (NULL, "change-after-lock", logs[i].status, logs[i].words);
}

static void
test_no_signatures (void)
{
  fixture_import_text ("log.csv", LOG_HEADER LOG_UPDATE LOG_CREATE LOG_EXPORT);
  assert_check (NULL, "change-after-signature", TG_CHECK_CLEAR, "Nothing was signed");
  assert_check (NULL, "missing-signature", TG_CHECK_FINDINGS, "No form was ever signed");
  assert_check ("[systems]\nsignatures = no\n", "missing-signature", TG_CHECK_OFF, "");

  /* Another system's values may have been locked there. */
  import_values (CONSENT);
  assert_check (NULL, "change-after-lock", TG_CHECK_NOT_ASSESSABLE, "records no locks");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/study/milestones/", cases[i].name, NULL);

      g_test_add_data_func (path, GSIZE_TO_POINTER (i), test_case);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (logs); i++)
    {
      g_autofree char *path = g_strconcat ("/study/absence/", logs[i].name, NULL);

      g_test_add_data_func (path, GSIZE_TO_POINTER (i), test_log);
    }
  g_test_add_func ("/study/absence/no-signatures", test_no_signatures);
  g_test_add_func ("/study/hour-needs-a-site", test_hour_needs_a_site);
  g_test_add_func ("/study/open-windows", test_open_windows);
  g_test_add_func ("/study/unused-systems", test_unused_systems);
  return g_test_run ();
}
