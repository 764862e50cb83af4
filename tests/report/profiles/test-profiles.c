/* What profiles say of small studies, read as text. */
#include "case/accounts/access-fixture.h"
#include "case/review/tg-case-workflow.h"
#include "case/tg-case-fixture.h"
#include "report/profiles/tg-profile-sections.h"
#include "report/profiles/tg-profile-tables.h"
#include "report/profiles/tg-subject-story.h"
#include "report/profiles/tg-visit-list.h"

#define COLUMNS "timestamp,site,subject,visit,form,item,type,old_value,new_value,reason,user\n"

/* Subject 9 has its second visit changed before its first, and one edit that is critical, after a
 * signature and after a lock. The same user also edits at another site, unlisted. */
#define TRAIL                                                                                      \
  COLUMNS "2024-03-01T08:00:00Z,A,9,,,,CONSENT_SIGNED,,1.0,,ann\n"                                 \
          "2024-03-01T09:00:00Z,A,9,V1,VS,PULSE,ITEM_VALUE_ENTERED,,70,,ann\n"                     \
          "2024-03-01T09:01:00Z,A,9,V1,LB,HB,ITEM_VALUE_ENTERED,,13,,ann\n"                        \
          "2024-03-02T09:00:00Z,A,10,V1,VS,PULSE,ITEM_VALUE_ENTERED,,60,,ann\n"                    \
          "2024-03-03T09:00:00Z,B,20,V1,VS,PULSE,ITEM_VALUE_ENTERED,,50,,bob\n"                    \
          "2024-03-08T09:00:00Z,A,9,V2,VS,PULSE,ITEM_VALUE_ENTERED,,75,,ann\n"                     \
          "2024-03-09T09:00:00Z,A,9,V1,VS,,DATA_SIGNED,,,,pi\n"                                    \
          "2024-03-09T09:00:05Z,A,9,V1,LB,,DATA_SIGNED,,,,pi\n"                                    \
          "2024-03-10T09:00:00Z,A,9,V1,VS,,DATA_LOCKED,,,,pi\n"                                    \
          "2024-03-11T09:00:00Z,A,10,V1,VS,PULSE,ITEM_VALUE_MODIFIED,60,61,Typo,eve\n"             \
          "2024-03-12T09:00:00Z,A,9,V2,VS,PULSE,ITEM_VALUE_MODIFIED,75,76,Typo,eve\n"              \
          "2024-03-13T09:00:00Z,A,9,V1,LB,HB,QUERY_CREATED,,,Too low?,pi\n"                        \
          "2024-03-14T09:00:00Z,A,9,V1,VS,PULSE,ITEM_VALUE_MODIFIED,70,90,Per source,eve\n"        \
          "2024-03-16T09:00:00Z,B,20,V1,VS,PULSE,ITEM_VALUE_MODIFIED,50,55,Typo,eve\n"

static TgSnapshot *
import_study (void)
{
  fixture_import_text ("plan.ini", "[items]\ncritical = PULSE\n");
  fixture_import_text ("sites.csv", "site,name,country,timezone\nA,Århus,DK,Europe/Copenhagen\n"
                                    "B,Bern,CH,Europe/Zurich\n");
  fixture_import_text ("users.csv", "user,role,site,authorized_from,authorized_to\n"
                                    "ann,Coordinator,A,2024-01-01,2024-03-05\n"
                                    "pi,Investigator,A,2024-01-01,\nidle,Coordinator,A,,\n"
                                    "bob,Coordinator,B,2024-01-01,\n");
  fixture_import_text ("training.csv", "user,course,completed\nann,EDC,2023-12-20\n");
  fixture_import_text ("trail.csv", TRAIL);
  return fixture_snapshot ();
}

static TgProfile *
open_profile (TgSnapshot *snapshot, TgColumn column, const char *text)
{
  g_autoptr (GError) error = NULL;
  TgProfile *profile = tg_profile_new (snapshot, column, text, NULL, &error);

  g_assert_no_error (error);
  return profile;
}

/* Takes @table. A line for each row, with the labels of the columns in @names, or of all. */
static char *
read_table (TgTable *table, const char *names)
{
  g_auto (GStrv) wanted = g_strsplit (names != NULL ? names : "", " ", -1);
  g_autoptr (GString) cell = g_string_new (NULL);
  GString *text = g_string_new (NULL);

  for (guint row = 0; row < tg_table_get_n_rows (table); row++)
    {
      for (guint i = 0;
           i < (names != NULL ? g_strv_length (wanted) : tg_table_get_n_columns (table)); i++)
        {
          tg_table_read_label (table, row,
                               names != NULL ? tg_table_find_column (table, wanted[i]) : i, cell);
          g_string_append_printf (text, "%s%s", i > 0 ? "|" : "", cell->str);
        }
      g_string_append_c (text, '\n');
    }
  tg_table_unref (table);
  return g_string_free (text, FALSE);
}

static char *
read_story (TgSnapshot *snapshot, const char *subject, const char *names)
{
  g_autoptr (TgProfile) profile = open_profile (snapshot, TG_COLUMN_SUBJECT, subject);
  g_autoptr (GPtrArray) story = tg_story_new (profile);

  return read_table (tg_story_table_new (story), names);
}

static char *
read_visit_list (TgSnapshot *snapshot, const char *site, const char *names)
{
  g_autoptr (TgProfile) profile = open_profile (snapshot, TG_COLUMN_SITE, site);
  g_autoptr (TgVisitList) list = tg_visit_list_new (snapshot);

  tg_visit_list_add_site (list, profile);
  return read_table (tg_visit_table_new (list, FALSE), names);
}

static void
append_section (GString *text, const TgSection *section)
{
  if (section->lines->len == 0)
    g_string_append_printf (text, "%s\n", section->why_empty);
  for (guint i = 0; i < section->lines->len; i++)
    g_string_append_printf (text, "%s: %s\n", ((TgProfileLine *) section->lines->pdata[i])->name,
                            ((TgProfileLine *) section->lines->pdata[i])->text);
}

static char *
read_user (TgSnapshot *snapshot, const char *user)
{
  g_autoptr (TgProfile) profile = open_profile (snapshot, TG_COLUMN_USER, user);
  g_autoptr (GPtrArray) sections = tg_profile_describe_user (profile);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < sections->len; i++)
    append_section (text, sections->pdata[i]);
  return g_string_free (text, FALSE);
}

static char *
read_news (TgSnapshot *snapshot, const char *site)
{
  g_autoptr (TgProfile) profile = open_profile (snapshot, TG_COLUMN_SITE, site);
  g_autoptr (TgSection) news = tg_profile_describe_news (profile);
  GString *text = g_string_new (NULL);

  append_section (text, news);
  return g_string_free (text, FALSE);
}

static char *
read_matches (TgSnapshot *snapshot, const char *typed)
{
  g_autoptr (GArray) matches = tg_study_match_names (tg_snapshot_get_study (snapshot), typed, 100);
  GString *text = g_string_new (NULL);

  TG_FOR_EACH (const TgNameMatch, match, matches)
    g_string_append_printf (text, "%s %s%s;", tg_column_get_name (match->name.column),
                            match->name.key, match->is_exact ? "!" : "");
  return g_string_free (text, FALSE);
}

#define assert_reads(call, expected)                                                               \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *read = (call);                                                                \
    g_assert_cmpstr (read, ==, expected);                                                          \
  }                                                                                                \
  G_STMT_END

#define assert_holds(call, part)                                                                   \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *read = (call);                                                                \
    tg_assert_contains (read, part);                                                               \
  }                                                                                                \
  G_STMT_END

static void
test_visit_list (void)
{
  g_autoptr (TgSnapshot) study = import_study ();
  g_autofree char *why = read_visit_list (study, "A", "what why");

  assert_reads (read_visit_list (study, "A", "subject visit form what"),
                "9|V1|VS|Changed: 70 → 90\n9|V1|LB|Answer or close the query\n"
                "9|V2|VS|1 value entered\n9|V2|VS|Changed: 75 → 76\n10|V1|VS|Changed: 60 → 61\n");
  g_assert_true (
      g_regex_match_simple ("^Changed: 70 → 90\\|.*Change after lock", why, G_REGEX_MULTILINE, 0));
  g_assert_null (strstr (strstr (why, "70 → 90") + 1, "70 → 90"));
  g_assert_null (strstr (why, "50 → 55"));
  assert_holds (read_visit_list (study, "Bern", "subject what"), "20|Changed: 50 → 55\n");
}

static void
test_decided_edits_leave_the_list (void)
{
  g_autoptr (TgSnapshot) study = import_study (), later = NULL;
  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgIdentity) signer = tg_test_create_identity ("dm", "Data Manager", PASSPHRASE);
  g_autoptr (GPtrArray) ids = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  const TgQueue *queue = tg_snapshot_get_queue (study);

  for (guint i = 0; i < tg_queue_get_count (queue); i++)
    g_ptr_array_add (ids, tg_queue_get (queue, i)->finding->id);
  g_assert_true (tg_case_sign_ruling (
      opened, study, (const char *const *) ids->pdata, signer,
      &(TgRuling){ .verdict = TG_VERDICT_EXPLAINED, .comment = "Seen" }, NULL));
  later = tg_case_dup_snapshot (opened);
  assert_reads (read_visit_list (later, "A", "subject item why"), "9|HB|Open query\n");
}

static void
test_story (void)
{
  g_autoptr (TgSnapshot) study = import_study ();

  assert_reads (read_story (study, "9", "day what"),
                "2024-03-01|Consent signed\n2024-03-01|Visit: V1\n2024-03-08|Visit: V2\n"
                "2024-03-09|Signed: V1\n2024-03-10|Locked: V1 › VS\n2024-03-12|Changed: V2 › VS\n"
                "2024-03-13|Query: V1 › LB › HB\n2024-03-14|Changed: V1 › VS\n");
  assert_holds (read_story (study, "9", "detail user"), "PULSE: 70 → 90 · “Per source”|eve\n");
  assert_holds (read_story (study, "9", "detail"), "“Too low?” · Not yet closed\n");
  assert_holds (read_story (study, "9", "what findings"), "Locked: V1 › VS|\n");
}

static void
test_story_from_sdtm (void)
{
  g_autoptr (TgSnapshot) study = NULL;
  g_autoptr (TgProfile) subject = NULL, site = NULL;
  g_autoptr (GArray) datasets = NULL;

  fixture_import_text ("dm.csv", "STUDYID,DOMAIN,USUBJID,SITEID,RFICDTC,RFSTDTC,RFENDTC,DTHDTC\n"
                                 "S,DM,S-1,7,2024-01-02,2024-01-10,2024-03-05,2024-03-05\n"
                                 "S,DM,S-2,7,2024-01-03,2024-01-11,2024-06-01,\n");
  fixture_import_text ("sv.csv",
                       "STUDYID,DOMAIN,USUBJID,VISIT,SVSTDTC\nS,SV,S-1,WEEK 2,2024-01-24\n"
                       "S,SV,S-1,DAY 1,2024-01-10\nS,SV,S-2,DAY 1,2024-01-11\n");
  fixture_import_text ("ae.csv", "STUDYID,DOMAIN,USUBJID,AETERM,AESER,AESTDTC\n"
                                 "S,AE,S-1,STROKE,Y,2024-03-04\nS,AE,S-1,RASH,N,2024-02\n");
  study = fixture_snapshot ();
  assert_reads (read_story (study, "S-1", "day what"),
                "2024-01-02|Consented\n2024-01-10|Visit: DAY 1\n2024-01-10|Started the study\n"
                "2024-01-24|Visit: WEEK 2\n2024-02|Adverse event: RASH\n"
                "2024-03-04|Serious adverse event: STROKE\n2024-03-05|Died\n");
  subject = open_profile (study, TG_COLUMN_SUBJECT, "S-1");
  datasets = tg_profile_list_datasets (subject);
  g_assert_cmpuint (datasets->len, ==, 3);
  assert_reads (
      read_table (tg_subject_rows_table_new (&g_array_index (datasets, TgSubjectRows, 1)), NULL),
      "2|WEEK 2|2024-01-24\n3|DAY 1|2024-01-10\n");
  site = open_profile (study, TG_COLUMN_SITE, "7");
  assert_reads (read_table (tg_subjects_table_new (site), "subject adverse_events status"),
                "S-1|2|Died on 2024-03-05\nS-2|0|On study until 2024-06-01\n");
}

static void
test_staff_and_users (void)
{
  g_autoptr (TgSnapshot) study = import_study ();
  g_autoptr (TgProfile) site = open_profile (study, TG_COLUMN_SITE, "A");
  g_autofree char *ann = read_user (study, "ann");

  assert_reads (
      read_table (tg_staff_table_new (site->study, site->rows, site->findings, "A", FALSE),
                  "user listed events"),
      "ann|Coordinator, Århus, from 2024-01-01, to 2024-03-05|5\neve|Not listed|3\n"
      "idle|Coordinator, Århus|0\npi|Investigator, Århus, from 2024-01-01|4\n");
  tg_assert_contains (ann, "Entered: 4\nConsent signed: 1\n");
  tg_assert_contains (ann, "Århus: 5 events\nEDC: Completed on 2023-12-20\n");
  tg_assert_contains (ann, "Nine events in ten: 09:00 to 11:00\nSaturdays and Sundays: 1 event\n");
  assert_holds (read_user (study, "eve"), "In the list of users: Not listed\n");
  assert_holds (read_user (study, "eve"), "The training table has no row for this user.\n");
  assert_holds (read_user (study, "idle"),
                "No event names this user.\nAuthorised as: Coordinator, Århus\n");
}

static void
test_since_sign_off (void)
{
  g_autoptr (TgSnapshot) study = import_study (), signed_off = NULL, later = NULL;
  g_autoptr (TgCase) opened = fixture_open ();
  g_autoptr (TgIdentity) signer = tg_test_create_identity ("dm", "Data Manager", PASSPHRASE);

  assert_holds (read_news (study, "A"), "No review has been signed off yet");
  g_assert_true (
      tg_case_sign_off (opened, study, TG_TIME_NONE, TG_TIME_NONE, signer, "Seen", NULL));
  signed_off = tg_case_dup_snapshot (opened);
  assert_holds (read_news (signed_off, "A"), "Episodes with new findings: 0\nNew events: 0\n");

  /* It is dated before the sign-off, but was delivered after it. */
  fixture_import_text ("more.csv",
                       COLUMNS "2024-03-15T09:00:00Z,A,9,V1,LB,HB,ITEM_VALUE_MODIFIED,13,14,,pi\n");
  later = fixture_snapshot ();
  assert_holds (read_news (later, "A"), "New events: 1\nNew changes and deletions: 1\n");
  assert_holds (read_news (later, "A"), "Episodes with new findings: 1\n");
  assert_holds (read_news (later, "B"), "Episodes with new findings: 0\nNew events: 0\n");
}

static void
test_names (void)
{
  g_autoptr (TgSnapshot) study = import_study ();
  g_autoptr (GError) error = NULL;

  assert_reads (read_matches (study, " ARHUS "), "site A!;");
  assert_reads (read_matches (study, "b"), "site B!;user bob;");
  assert_reads (read_matches (study, "0"), "subject 10;subject 20;");
  assert_reads (read_matches (study, "idl"), "user idle;");
  assert_reads (read_matches (study, " "), "");
  g_assert_null (tg_profile_new (study, TG_COLUMN_SUBJECT, "99", NULL, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NOT_FOUND);
}

/* Everything that every profile says to the reader. */
static char *
read_everything (TgSnapshot *snapshot)
{
  GString *text = g_string_new (NULL);

  for (const char *letter = "0123456789abcdefghijklmnopqrstuvwxyz"; *letter != '\0'; letter++)
    {
      g_autoptr (GArray) matches =
          tg_study_match_names (tg_snapshot_get_study (snapshot), (char[]){ *letter, '\0' }, 100);

      TG_FOR_EACH (const TgNameMatch, match, matches)
        {
          const TgName name = match->name;
          g_autofree char *said =
              name.column == TG_COLUMN_SITE      ? read_visit_list (snapshot, name.key, NULL)
              : name.column == TG_COLUMN_SUBJECT ? read_story (snapshot, name.key, NULL)
                                                 : read_user (snapshot, name.key);
          g_autoptr (TgProfile) profile = open_profile (snapshot, name.column, name.key);
          g_autoptr (GArray) datasets = tg_profile_list_datasets (profile);

          g_string_append_printf (text, "%s %s %s\n", name.key, name.label, said);
          TG_FOR_EACH (const TgSubjectRows, rows, datasets)
            {
              g_autofree char *cells = read_table (tg_subject_rows_table_new (rows), NULL);

              g_string_append (text, cells);
            }
        }
    }
  return g_string_free (text, FALSE);
}

static void
test_restricted_reader (void)
{
  g_autoptr (TgCase) opened = study_import_reviewed ("1");
  g_autoptr (TgSnapshot) whole = NULL, limited = NULL;
  g_autofree char *all = NULL, *some = NULL;

  study_sign_in (opened, "admin");
  whole = tg_case_dup_snapshot (opened);
  all = read_everything (whole);
  tg_assert_contains (all, SECRET);
  tg_assert_contains (all, OTHER_SITE);
  study_sign_in (opened, "monitor");
  limited = tg_case_dup_snapshot (opened);
  some = read_everything (limited);
  tg_assert_contains (some, "001");
  study_assert_hidden (some, SECRET, "profiles");
  study_assert_hidden (some, OTHER_SITE, "profiles");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/profiles/visit-list", test_visit_list);
  g_test_add_func ("/profiles/decided-edits-leave-the-list", test_decided_edits_leave_the_list);
  g_test_add_func ("/profiles/story", test_story);
  g_test_add_func ("/profiles/story-from-sdtm", test_story_from_sdtm);
  g_test_add_func ("/profiles/staff-and-users", test_staff_and_users);
  g_test_add_func ("/profiles/since-sign-off", test_since_sign_off);
  g_test_add_func ("/profiles/names", test_names);
  g_test_add_func ("/profiles/restricted-reader", test_restricted_reader);
  return g_test_run ();
}
