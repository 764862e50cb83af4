/* Histories, casebooks and two moments, on a trail small enough to work out on paper. */
#include "analysis/compare/compare-support.h"

#include "analysis/compare/tg-casebook.h"
#include "analysis/compare/tg-changes.h"
#include "core/tg-error.h"
#include "store/tg-query.h"

#define HEADER "timestamp,site,subject,form,item,type,old_value,new_value,user\n"

static const char first_csv[] =
    HEADER "2024-01-01T09:00:00Z,101,A,VS,BP,ITEM_VALUE_ENTERED,,120,c\n"
           "2024-01-01T09:01:00Z,101,A,VS,HR,ITEM_VALUE_ENTERED,,60,c\n"
           "2024-01-02T00:00:00Z,102,B,AE,TERM,ITEM_VALUE_ENTERED,,Rash,d\n"
           "2024-01-03T09:00:00Z,101,A,VS,BP,QUERY_CREATED,,,m\n"
           "2024-01-04T09:00:00Z,101,A,VS,BP,ITEM_VALUE_MODIFIED,120,125,c\n"
           "2024-01-05T09:00:00Z,101,A,VS,BP,QUERY_CLOSED,,,m\n"
           "2024-01-06T09:00:00Z,101,A,VS,BP,DATA_VERIFIED,,,m\n"
           "2024-01-07T09:00:00Z,101,A,,,DATA_SIGNED,,,p\n"
           "2024-01-08T09:00:00Z,101,A,VS,,DATA_LOCKED,,,m\n";

/* It also brings an event older than the first delivery's last. */
static const char second_csv[] =
    HEADER "2024-01-02T12:00:00Z,102,B,VS,BP,ITEM_VALUE_MODIFIED,99,110,d\n"
           "2024-02-01T09:00:00Z,101,A,VS,BP,ITEM_VALUE_MODIFIED,125,135,x\n"
           "2024-02-02T09:00:00Z,101,A,VS,HR,ITEM_VALUE_MODIFIED,60,70,c\n"
           "2024-02-03T09:00:00Z,101,A,VS,HR,ITEM_VALUE_MODIFIED,70,60,c\n"
           "2024-02-04T09:00:00Z,102,B,AE,,RECORD_DELETED,,,x\n"
           "2024-02-05T09:00:00Z,102,,,,DATA_FROZEN,,,m\n";

static TgStudy *
read_study (void)
{
  return compare_read ("[items]\ncritical = VS.BP\n",
                       (const char *const[]){ "a.csv", first_csv, "b.csv", second_csv, NULL });
}

static TgSheet *
compare (const TgStudy *study, const char *from, const char *to, const char *terms,
         TgChangesFlags flags)
{
  g_autoptr (TgFilter) filter = compare_filter (terms);
  g_autoptr (TgSheet) all = tg_changes_compare (study, compare_moment (study, from, FALSE),
                                                compare_moment (study, to, TRUE), NULL, NULL);

  return tg_changes_narrow (all, filter, flags);
}

static void
test_differences (void)
{
  static const struct
  {
    const char *from, *to, *terms;
    TgChangesFlags flags;
    const char *expected;
  } cases[] = {
    { "d1", "d2", "", 0, "A|BP|changed|125|135\nB|BP|changed|99|110\nB|TERM|removed|Rash|\n" },
    { "d2", "d1", "subject=B", 0, "B|BP|changed|110|99\nB|TERM|added||Rash\n" },
    { "d1", "d2", "form=VS site=101", TG_CHANGES_WITH_REVERTED,
      "A|BP|changed|125|135\nA|HR|reverted|60|60\n" },
    { "d1", "d2", "site=102", TG_CHANGES_ONLY_CRITICAL, "B|BP|changed|99|110\n" },
    { "d1", "d2", "user=x", 0, "A|BP|changed|125|135\nB|TERM|removed|Rash|\n" },
    { "d1", "d2", "item=TERM user=x", 0, "B|TERM|removed|Rash|\n" },
    { "d1", "d2", "item=TERM user=d", 0, "" },
    { "d1", "d2", "search=rash", 0, "B|TERM|removed|Rash|\n" },
    /* Any event between the moments counts, not only the last. */
    { "2024-01-03", "end", "user=c", 0, "A|BP|changed|120|135\n" },
    /* A bare date takes in the whole day, and a time takes in its own events. */
    { "2024-01-02", "2024-01-02", "", 0, "B|BP|changed|99|110\nB|TERM|added||Rash\n" },
    { "2024-01-02T00:00:00Z", "2024-01-02T12:00:00Z", "", 0, "B|BP|changed|99|110\n" },
    { "lock", "end", "", 0, "A|BP|changed|125|135\n" },
    { "entry", "signature", "", 0,
      "A|BP|changed|120|125\nB|BP|changed|99|110\nB|TERM|removed|Rash|\n" },
    { "start", "end", "form=AE", TG_CHANGES_WITH_REVERTED, "B|TERM|reverted||\n" },
    { "end", "end", "", TG_CHANGES_WITH_REVERTED, "" },
  };
  g_autoptr (TgStudy) study = read_study ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (TgSheet) sheet =
          compare (study, cases[i].from, cases[i].to, cases[i].terms, cases[i].flags);

      assert_listing (compare_list (sheet, "subject,item,change,old_value,new_value"),
                      cases[i].expected);
    }
}

static void
test_counts (void)
{
  g_autoptr (TgStudy) study = read_study ();
  g_autoptr (TgSheet) sheet = compare (study, "d1", "d2", "", 0);
  g_autoptr (TgSheet) sites = tg_changes_count (sheet, TG_COLUMN_SITE);
  g_autoptr (TgSheet) forms = tg_changes_count (sheet, TG_COLUMN_FORM);

  assert_listing (compare_list (sites, "site,added,changed,removed,count"),
                  "102|0|1|1|2\n101|0|1|0|1\n");
  assert_listing (compare_list (forms, "form,changed,removed"), "VS|2|0\nAE|0|1\n");
  g_assert_cmpstr (tg_table_get_summary (sheet->table), ==, "Values: 2 changed, 1 removed.");
  tg_assert_contains (tg_table_get_notes (sheet->table)->pdata[0],
                      "1 field changed and changed back");
}

static void
assert_state (const TgStudy *study, const char *when, const char *expected)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (TgSheet) sheet = tg_casebook_cut (study, filter, compare_moment (study, when, TRUE));

  assert_listing (compare_list (sheet, "subject,item,value,deleted_value,status"), expected);
}

static void
test_statuses (void)
{
  g_autoptr (TgStudy) study = read_study ();
  g_autoptr (TgFilter) filter = tg_filter_new ();
  g_autoptr (TgSheet) last = tg_casebook_cut (study, filter, TG_MOMENT_END);

  assert_state (study, "2024-01-03", "A|BP|120||queried\nA|HR|60||\nB|BP|110||\nB|TERM|Rash||\n");
  assert_state (study, "d1",
                "A|BP|125||verified signed locked\nA|HR|60||signed locked\nB|BP|99||\n"
                "B|TERM|Rash||\n");
  assert_state (study, "end",
                "A|BP|135||locked\nA|HR|60||locked\nB|BP|110||frozen\nB|TERM||Rash|\n");
  assert_listing (compare_list (last, "changed_after"),
                  "verified signed locked\nsigned locked\n\n\n");
}

static void
test_restoring_a_subject (void)
{
  static const char csv[] = HEADER "2024-01-01T09:00:00Z,1,A,F,X,ITEM_VALUE_ENTERED,,1,c\n"
                                   "2024-01-01T09:00:00Z,1,A,G,Y,ITEM_VALUE_ENTERED,,2,c\n"
                                   "2024-01-02T09:00:00Z,1,A,F,,RECORD_DELETED,,,c\n"
                                   "2024-01-03T09:00:00Z,1,A,,,RECORD_DELETED,,,c\n"
                                   "2024-01-03T09:00:01Z,1,A,G,,RECORD_DELETED,,,c\n"
                                   "2024-01-04T09:00:00Z,1,A,,,RECORD_RESTORED,,,c\n"
                                   "2024-01-05T09:00:00Z,1,A,F,X,ITEM_VALUE_ENTERED,,3,c\n"
                                   "soon,1,A,G,Y,ITEM_VALUE_DELETED,2,,c\n";
  g_autoptr (TgStudy) study = compare_read (NULL, (const char *const[]){ "a.csv", csv, NULL });
  g_autoptr (TgSheet) sheet = compare (study, "2024-01-03", "2024-01-04", "", 0);

  assert_state (study, "2024-01-03", "A|X||1|\nA|Y||2|\n");
  assert_state (study, "2024-01-04", "A|X||1|\nA|Y|2||\n");
  assert_state (study, "2030-01-01", "A|X|3||\nA|Y|2||\n");
  assert_state (study, "end", "A|X|3||\nA|Y||2|\n");
  tg_assert_contains (tg_table_get_notes (sheet->table)->pdata[0],
                      "1 field changed and changed back");
  tg_assert_contains (tg_table_get_notes (sheet->table)->pdata[1], "1 event has no readable time");
}

static void
test_casebook (void)
{
  g_autoptr (TgStudy) study = read_study ();
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (TgFilter) pulse = compare_filter ("item=HR");
  g_autoptr (GArray) rows = tg_trail_select (study->trail, NULL, NULL);
  g_autoptr (TgSheet) subjects = tg_casebook_list_subjects (study, rows);
  g_autoptr (TgCasebook) a = tg_casebook_new (study, tg_sheet_get_line (subjects, 0).field, pulse);
  g_autoptr (TgCasebook) b =
      tg_casebook_new (study, tg_sheet_get_line (subjects, 1).field, everything);
  const TgRow deletion = g_array_index (b->steps, TgRow, 2);
  g_autoptr (TgSheet) early = tg_casebook_open_at (b, TG_MOMENT_START);
  g_autoptr (TgSheet) late = tg_casebook_open_at (b, tg_moment_after_row (deletion));

  assert_listing (compare_list (subjects, "subject"), "A\nB\n");

  /* Three values, the signature and the lock; then two values, the deletion and the freeze. */
  g_assert_cmpuint (a->steps->len, ==, 5);
  g_assert_cmpuint (b->steps->len, ==, 4);
  assert_listing (compare_list (early, "item,state"), "TERM|blank\nBP|entered\n");
  assert_listing (compare_list (late, "item,state,status"), "TERM|deleted|\nBP|entered|\n");
  g_assert_cmpuint (tg_casebook_find_line (b, deletion), ==, 0);
  g_assert_cmpuint (tg_casebook_find_line (b, g_array_index (b->steps, TgRow, 1)), ==, 1);
}

static void
test_history (void)
{
  g_autoptr (TgStudy) study = read_study ();
  g_autoptr (TgFilter) filter = compare_filter ("user=x");
  g_autoptr (GArray) all = tg_trail_select (study->trail, NULL, NULL);
  g_autoptr (GArray) rows = tg_trail_select (study->trail, filter, NULL);
  g_autoptr (TgSheet) fields = tg_history_list_fields (study, all);
  g_autoptr (TgSheet) events = tg_history_list_events (study, rows);

  assert_listing (compare_list (fields, "subject,item,changes,first_value,last_value"),
                  "A|BP|2|120|135\nA|HR|2|60|60\nB|BP|1|99|110\n");
  assert_listing (compare_list (events, "user,difference"),
                  "c|{+120+}\nc|12[-0-]{+5+}\nx|1[-2-]{+3+}5\n");
}

static void
test_moments_that_the_case_lacks (void)
{
  g_autoptr (TgStudy) study = read_study ();
  g_autoptr (TgStudy) planned = compare_read ("[study]\ndatabase_lock = 2024-01-03T00:00:00Z\n",
                                              (const char *const[]){ "a.csv", first_csv, NULL });
  g_autoptr (TgSheet) sheet = compare (planned, "database-lock", "end", "", 0);
  g_autoptr (GError) error = NULL;
  TgMoment moment;

  assert_listing (compare_list (sheet, "item,old_value,new_value"), "BP|120|125\n");
  g_assert_false (tg_changes_check_critical (planned, NULL));
  g_assert_false (tg_moment_parse (study, "database-lock", TRUE, &moment, &error));
  g_assert_error (error, TG_ERROR, TG_ERROR_NOT_FOUND);
  g_clear_error (&error);
  g_assert_false (tg_moment_parse (study, "d3", TRUE, &moment, &error));
  tg_assert_contains (error->message, "start, entry, signature, lock, end, d1, d2.");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/compare/moments/differences", test_differences);
  g_test_add_func ("/compare/moments/counts", test_counts);
  g_test_add_func ("/compare/moments/statuses", test_statuses);
  g_test_add_func ("/compare/moments/restoring-a-subject", test_restoring_a_subject);
  g_test_add_func ("/compare/moments/casebook", test_casebook);
  g_test_add_func ("/compare/moments/history", test_history);
  g_test_add_func ("/compare/moments/that-the-case-lacks", test_moments_that_the_case_lacks);
  return g_test_run ();
}
