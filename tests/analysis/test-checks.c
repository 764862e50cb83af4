/* What each check finds, passes over and cannot judge, and the ids of findings. */
#include "analysis/tg-check.h"
#include "import/import-support.h"

#define HEADER "timestamp,subject,form,item,type,old_value,new_value,reason,role\n"
#define NO_REASONS "timestamp,subject,form,item,type,old_value,new_value,remark,role\n"
#define AT(time, rest) "2024-" time "Z,S1," rest "\n"
#define ENTRY AT ("01-01T10:00:00", "VS,HR,ITEM_VALUE_ENTERED,,60,,CRC")
#define CHANGE_BY(time, why, role) AT (time, "VS,HR,ITEM_VALUE_MODIFIED,60,61," why "," role)
#define CHANGE(time) CHANGE_BY (time, "Typo", "CRC")
#define UNDATED_CHANGE "never,S1,VS,HR,ITEM_VALUE_MODIFIED,60,61,Typo,CRC\n"
#define DELETION(why) AT (MAR, "VS,HR,ITEM_VALUE_DELETED,60,," why ",CRC")
#define ACT(time, form_and_item, type) AT (time, form_and_item "," type ",,,,CRC")
#define LOCK ACT (FEB, "VS,", "DATA_LOCKED")
#define QUERY ACT (FEB, "VS,HR", "QUERY_CREATED")
#define LOGIN ACT (FEB, ",", "USER_LOGIN")
#define FEB "02-01T10:00:00"
#define MAR "03-01T10:00:00"
#define CRITICAL "[items]\ncritical = VS.H*"

static TgResults *
run_checks (TgTrail *trail, const char *plan_text)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (plan_text, "plan.ini", NULL);
  g_autoptr (TgTrail) zoned = tg_plan_apply_zones (plan, trail);

  return tg_results_new (zoned, plan, NULL, NULL);
}

/* The check's status, then each finding's severity and number of events. */
static char *
judge (const char *id, const char *events, const char *plan)
{
  g_autoptr (TgTrail) trail = import_read_text ("a.csv", events);
  g_autoptr (TgResults) results = run_checks (trail, plan);
  const TgCheckResult *result = &results->checks[tg_checks_find (id) - tg_checks_get (0)];
  GString *out = g_string_new (tg_check_status_get_name (result->status));

  g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, 0);
  if (result->status == TG_CHECK_NOT_ASSESSABLE || result->status == TG_CHECK_OFF)
    g_assert_nonnull (result->why);
  for (guint i = 0; i < results->findings->len; i++)
    {
      const TgFinding *finding = results->findings->pdata[i];

      if (finding->check == result->check)
        g_string_append_printf (out, " %s:%u", tg_severity_get_name (finding->severity),
                                finding->rows->len);
    }
  return g_string_free (out, FALSE);
}

#define expect(events, plan, outcome) assert_listing (judge (check, events, plan), outcome)

static void
test_critical_change (void)
{
  const char *check = "critical-change";

  expect (HEADER ENTRY CHANGE (FEB), CRITICAL, "findings high:1");
  expect (HEADER ENTRY CHANGE (FEB) DELETION ("Typo"), CRITICAL, "findings high:2");
  expect (HEADER ENTRY, CRITICAL, "clear");
  expect (HEADER ENTRY AT (FEB, "VS,TEMP,ITEM_VALUE_MODIFIED,1,2,,CRC"), CRITICAL, "clear");
  expect (HEADER ENTRY CHANGE (FEB), NULL, "not-assessable");
  expect (HEADER ENTRY CHANGE (FEB), "[items]\ncritical = AE.HR", "not-assessable");
  expect (HEADER ENTRY CHANGE (FEB), CRITICAL "\n[critical-change]\noff = Reviewed", "off");
}

static void
test_change_after_lock (void)
{
  const char *check = "change-after-lock";

  expect (HEADER ENTRY LOCK CHANGE ("02-01T10:00:01"), NULL, "findings high:1");
  expect (HEADER ENTRY LOCK CHANGE (FEB), NULL, "clear");
  expect (HEADER LOCK ACT (MAR, "VS,", "DATA_UNLOCKED") CHANGE (MAR), NULL, "findings high:1");
  expect (HEADER ACT (FEB, ",", "DATA_LOCKED") CHANGE (MAR), NULL, "findings high:1");
  expect (HEADER ACT (FEB, "AE,", "DATA_LOCKED") CHANGE (MAR), NULL, "clear");
  expect (HEADER CHANGE ("02-01T23:59:59"), "[study]\ndatabase_lock = 2024-02-01", "clear");
  expect (HEADER CHANGE ("02-02T00:00:00"), "[study]\ndatabase_lock = 2024-02-01",
          "findings high:1");
  expect (HEADER ENTRY CHANGE (MAR), NULL, "not-assessable");
  expect (HEADER ENTRY LOCK UNDATED_CHANGE, NULL, "not-assessable");
}

static void
test_unexplained_deletion (void)
{
  const char *check = "unexplained-deletion";

  expect (HEADER ENTRY DELETION (" "), NULL, "findings high:1");
  expect (HEADER ENTRY DELETION ("Wrong subject"), NULL, "clear");
  expect (HEADER ENTRY QUERY DELETION (""), NULL, "clear");
  expect (HEADER QUERY ACT (MAR, "VS,HR", "QUERY_CLOSED") DELETION (""), NULL, "findings high:1");
  expect (HEADER QUERY DELETION ("") ACT (MAR, "VS,HR", "QUERY_CLOSED"), NULL, "clear");
  expect (HEADER ACT (FEB, "VS,BP", "QUERY_CREATED") DELETION (""), NULL, "findings high:1");
  expect (NO_REASONS ENTRY DELETION (""), NULL, "not-assessable");
}

static void
test_record_deleted (void)
{
  const char *check = "record-deleted";

  expect (HEADER ENTRY ACT (FEB, "VS,", "RECORD_DELETED"), NULL, "findings medium:1");
  expect (HEADER ENTRY ACT (FEB, "AE,", "RECORD_DELETED"), NULL, "findings high:1");
  expect (HEADER ACT (FEB, ",", "RECORD_DELETED") ACT ("02-01T10:01:00", "VS,", "RECORD_DELETED"),
          NULL, "findings medium:2");
  expect (HEADER ACT (FEB, ",", "RECORD_DELETED") ACT ("02-01T10:01:01", "VS,", "RECORD_DELETED"),
          NULL, "findings medium:1 medium:1");
  expect (HEADER ENTRY DELETION (""), NULL, "clear");
  expect (HEADER LOGIN, NULL, "not-assessable");
}

static void
test_missing_reason (void)
{
  const char *check = "missing-reason";

  expect (HEADER ENTRY CHANGE_BY (FEB, " ", "CRC"), NULL, "findings medium:1");
  expect (HEADER ENTRY CHANGE_BY (FEB, "x", "CRC"), NULL, "clear");
  expect (HEADER ENTRY CHANGE_BY (FEB, "", "Patient"), NULL, "clear");
  expect (HEADER ENTRY CHANGE_BY (FEB, "", "Loader"), NULL, "findings medium:1");
  expect (HEADER ENTRY CHANGE_BY (FEB, "", "Loader"), "[roles]\nsystem = loader", "clear");
  expect (NO_REASONS ENTRY CHANGE_BY (FEB, "", "CRC"), NULL, "not-assessable");
}

static void
test_late_change (void)
{
  const char *check = "late-change";

  expect (HEADER ENTRY CHANGE ("03-31T23:59:59"), NULL, "clear");
  expect (HEADER ENTRY CHANGE ("04-01T00:00:00"), NULL, "findings low:1");
  expect (HEADER ENTRY CHANGE ("03-31T23:59:59"), "[zones]\n* = Asia/Tokyo", "findings low:1");
  expect (HEADER ENTRY CHANGE (FEB), "[late-change]\ndays = 31", "clear");
  expect (HEADER ENTRY CHANGE (FEB), "[late-change]\ndays = 30", "findings low:1");
  expect (HEADER ENTRY UNDATED_CHANGE, NULL, "not-assessable");
  expect (HEADER CHANGE (FEB), NULL, "not-assessable");
}

static void
test_finding_ids_are_permanent (void)
{
  const char *id = "f1ecfc33fffdb923eb";
  g_autoptr (TgTrail) first = import_read_text ("a.csv", HEADER ENTRY CHANGE (FEB));
  g_autoptr (TgTrail) both = import_add_text (first, "b.csv", HEADER LOGIN CHANGE (MAR));
  g_autoptr (TgResults) before = run_checks (first, CRITICAL);
  g_autoptr (TgResults) after = run_checks (both, CRITICAL);
  const TgFinding *finding = before->findings->pdata[0];
  g_autofree char *old_digest = tg_finding_dup_digest (finding, first);
  g_autofree char *new_digest = NULL;

  g_assert_cmpstr (finding->id, ==, id);
  tg_assert_contains (finding->summary, "S1 › VS › HR: changed from “60” to “61”");
  g_assert_nonnull (tg_results_find (after, id));
  new_digest = tg_finding_dup_digest (tg_results_find (after, id), both);
  g_assert_cmpstr (new_digest, !=, old_digest);
}

static char *
load_study_file (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static char *
list_keys (const TgFinding *finding, const TgTrail *trail)
{
  static const TgColumn keys[] = { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM,
                                   TG_COLUMN_ITEM };
  GString *out = g_string_new (finding->check->id);

  g_string_append_c (out, ',');
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      const char *key = tg_finding_get_text (finding, trail, keys[i]);

      g_string_append_printf (out, ",%s", key != NULL ? key : "");
    }
  return g_string_free (g_string_append (out, ",,"), FALSE);
}

static void
compare_with_study (const char *folder)
{
  g_autofree char *sites_text = load_study_file (folder, "package/sites.csv");
  g_autofree char *events = load_study_file (folder, "package/events.csv");
  g_autofree char *plan = load_study_file (folder, "package/plan.ini");
  g_autofree char *answers = load_study_file (folder, "expected-findings.csv");
  g_auto (GStrv) lines = g_strsplit_set (answers, "\r\n", -1);
  g_autoptr (GHashTable) expected = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (TgTrail) sites = import_read_text ("sites.csv", sites_text);
  g_autoptr (TgTrail) trail = import_add_text (sites, "events.csv", events);
  g_autoptr (TgResults) results = run_checks (trail, plan);

  for (GStrv line = lines; *line != NULL; line++)
    {
      g_autofree char *check = g_strndup (*line, strcspn (*line, ","));

      if (tg_checks_find (check) != NULL)
        g_hash_table_add (expected, *line);
    }
  g_assert_cmpuint (g_hash_table_size (expected), >, 0);
  for (guint i = 0; i < results->findings->len; i++)
    {
      const TgFinding *finding = results->findings->pdata[i];
      g_autofree char *keys = list_keys (finding, trail);

      /* The study's answers do not cover deleted records. */
      if (finding->check != tg_checks_find ("record-deleted"))
        {
          g_assert_cmpstr (g_hash_table_lookup (expected, keys), ==, keys);
          g_hash_table_remove (expected, keys);
        }
    }
  g_assert_cmpuint (g_hash_table_size (expected), ==, 0);
}

static void
test_reference_study (void)
{
  g_autofree char *folder = tg_test_shared_path ("study");

  if (folder != NULL)
    compare_with_study (folder);
}

int
main (int argc, char **argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/checks/critical-change", test_critical_change);
  g_test_add_func ("/checks/change-after-lock", test_change_after_lock);
  g_test_add_func ("/checks/unexplained-deletion", test_unexplained_deletion);
  g_test_add_func ("/checks/record-deleted", test_record_deleted);
  g_test_add_func ("/checks/missing-reason", test_missing_reason);
  g_test_add_func ("/checks/late-change", test_late_change);
  g_test_add_func ("/checks/finding-ids-are-permanent", test_finding_ids_are_permanent);
  g_test_add_func ("/checks/reference-study", test_reference_study);
  return g_test_run ();
}
