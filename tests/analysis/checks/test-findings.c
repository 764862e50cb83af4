/* What holds for findings as a whole: their ids, their coverage, and known studies. */
#include "analysis/checks/tg-use-case.h"
#include "import/import-support.h"
#include "selftest/tg-scenario.h"

#define CRITICAL "plan [items] / critical = VS.HR\n"
#define ENTRY "01-01 ENTERED VS.HR visit= new_value=60\n"
#define CHANGE "02-01 MODIFIED VS.HR visit= old_value=60 new_value=61 reason=Typo\n"

static const TgFinding *
find_first (const TgResults *results, const char *check)
{
  for (guint i = 0; i < results->findings->len; i++)
    if (((const TgFinding *) results->findings->pdata[i])->check == tg_checks_find (check))
      return results->findings->pdata[i];
  g_assert_not_reached ();
}

/* The finding keeps its id in the later package, where its evidence differs. */
static void
assert_permanent (const char *check, const char *id, const char *earlier, const char *later)
{
  g_autoptr (TgResults) before = tg_scenario_run (earlier, NULL);
  g_autoptr (TgResults) after = tg_scenario_run (later, NULL);
  g_autofree char *old_digest = tg_finding_dup_digest (find_first (before, check), before->trail);
  g_autofree char *new_digest = tg_finding_dup_digest (find_first (after, check), after->trail);

  g_assert_cmpstr (find_first (before, check)->id, ==, id);
  g_assert_cmpstr (find_first (after, check)->id, ==, id);
  g_assert_cmpstr (new_digest, !=, old_digest);
}

static void
test_ids_are_permanent (void)
{
  assert_permanent ("critical-change", "f1ecfc33fffdb923eb", CRITICAL ENTRY CHANGE,
                    CRITICAL ENTRY CHANGE "export b.csv\n03-01 DELETED VS.HR visit= user=pi");
  assert_permanent ("superuser-activity", "f1def3156a79a17798",
                    "01-01 ENTERED VS.HR user=it role=Admin",
                    "01-02 ENTERED LB.ALT user=it role=Admin site=B subject=S2");
  assert_permanent ("never-logged-in", "f1cfc76bb4fe9eecc5",
                    "01-01 USER_LOGIN -\nfile u.csv user,role / pi,PI",
                    "01-01 USER_LOGIN -\nfile u.csv user,role / pi,Investigator");
}

static void
assert_coverage (const TgResults *results, const char *use_case, TgCheckStatus status,
                 const char *supply)
{
  g_autoptr (TgCoverage) coverage = tg_coverage_new (results, tg_use_cases_find (use_case));

  g_assert_cmpint (coverage->status, ==, status);
  if (supply != NULL)
    tg_assert_contains (coverage->supply, supply);
  else
    g_assert_null (coverage->supply);
}

static void
test_coverage (void)
{
  g_autoptr (TgResults) results =
      tg_scenario_run (CRITICAL "plan [untrained] / off = Audited\n" ENTRY CHANGE, NULL);

  assert_coverage (results, "2.2", TG_CHECK_FINDINGS, "eligibility items");
  assert_coverage (results, "2.5", TG_CHECK_CLEAR, NULL);
  assert_coverage (results, "1.2", TG_CHECK_OFF, NULL);
  assert_coverage (results, "1.4", TG_CHECK_NOT_ASSESSABLE, "integration log");
  for (guint i = 0; i < tg_use_cases_get_count (); i++)
    {
      g_autoptr (TgCoverage) coverage = tg_coverage_new (results, tg_use_cases_get (i));

      g_assert_cmpuint (coverage->n_checks, >, 0);
    }
}

static void
test_no_events_is_never_clear (void)
{
  g_autoptr (TgResults) results = tg_scenario_run ("", NULL);

  for (guint i = 0; i < tg_checks_get_count (); i++)
    g_assert_cmpint (results->checks[i].status, ==, TG_CHECK_NOT_ASSESSABLE);
}

static char *
load_study_file (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static GStrv
split_lines (const char *text)
{
  g_autoptr (GString) plain = g_string_new (NULL);

  for (const char *at = text; *at != '\0'; at++)
    if (*at != '\r')
      g_string_append_c (plain, *at);
  return g_strsplit (g_strchomp (plain->str), "\n", -1);
}

/* No cell of the study's events has a line break. */
static char *
shuffle_rows (const char *table)
{
  g_auto (GStrv) lines = split_lines (table);
  g_autofree char *joined = NULL;

  for (gint32 i = (gint32) g_strv_length (lines) - 1; i > 1; i--)
    {
      char *line = lines[i];
      const gint32 other = g_test_rand_int_range (1, i + 1);

      lines[i] = lines[other];
      lines[other] = line;
    }
  joined = g_strjoinv ("\n", lines);
  return g_strconcat (joined, "\n", NULL);
}

static TgResults *
check_study (const char *folder, gboolean shuffles)
{
  static const char *const names[] = { "package/sites.csv", "package/users.csv",
                                       "package/training.csv", "package/events.csv" };
  g_autofree char *plan = load_study_file (folder, "package/plan.ini");
  g_autoptr (TgTrail) trail = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *text = load_study_file (folder, names[i]);
      g_autofree char *shuffled = shuffles ? shuffle_rows (text) : NULL;
      g_autoptr (TgTrail) base = trail;

      trail = import_add_text (base, names[i], shuffles ? shuffled : text);
    }
  return tg_scenario_check_trail (trail, plan, NULL);
}

/* An answer gives a check and the columns that it is one per, and leaves the others blank. */
static gboolean
answers (GStrv cells, const TgFinding *finding, const TgTrail *trail)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE,  TG_COLUMN_SUBJECT, TG_COLUMN_VISIT,
                                      TG_COLUMN_FORM,  TG_COLUMN_ITEM,    TG_COLUMN_USER,
                                      TG_COLUMN_DEVICE };

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (*cells[i + 1] != '\0'
        && g_strcmp0 (cells[i + 1], tg_finding_get_text (finding, trail, columns[i])) != 0)
      return FALSE;
  return g_str_equal (cells[0], finding->check->id);
}

static void
assert_expected_findings (const char *folder, const TgResults *results)
{
  g_autofree char *text = load_study_file (folder, "expected-findings.csv");
  g_auto (GStrv) lines = split_lines (text);
  g_autofree guint *counts = g_new0 (guint, tg_checks_get_count ());
  guint n_pinned = 0;

  for (GStrv line = lines + 1; *line != NULL; line++)
    {
      g_auto (GStrv) cells = g_strsplit (*line, ",", -1);
      guint n_found = 0;

      for (guint i = 0; i < results->findings->len; i++)
        n_found += answers (cells, results->findings->pdata[i], results->trail);
      if (n_found != 1)
        g_test_fail_printf ("%u findings for %s", n_found, *line);
      n_pinned += counts[tg_checks_find (cells[0]) - tg_checks_get (0)]++ == 0;
    }
  g_assert_cmpuint (n_pinned, ==, 35);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    if (counts[i] > 0)
      g_assert_cmpuint (results->checks[i].n_findings, ==, counts[i]);
}

static void
test_reference_study (void)
{
  g_autofree char *folder = tg_test_shared_path ("study");
  g_autoptr (TgResults) results = NULL;
  g_autoptr (TgResults) shuffled = NULL;

  if (folder == NULL)
    return;
  results = check_study (folder, FALSE);
  shuffled = check_study (folder, TRUE);
  assert_expected_findings (folder, results);
  assert_expected_findings (folder, shuffled);
  g_assert_cmpuint (shuffled->findings->len, ==, results->findings->len);
  for (guint i = 0; i < results->findings->len; i++)
    g_assert_nonnull (tg_results_find (shuffled, ((TgFinding *) results->findings->pdata[i])->id));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/findings/ids-are-permanent", test_ids_are_permanent);
  g_test_add_func ("/findings/coverage", test_coverage);
  g_test_add_func ("/findings/no-events-is-never-clear", test_no_events_is_never_clear);
  g_test_add_func ("/findings/reference-study", test_reference_study);
  return g_test_run ();
}
