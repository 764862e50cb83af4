#include "analysis/checks/tg-signal-findings.h"

#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-extent.h"
#include "analysis/patterns/tg-eligibility.h"
#include "analysis/statistics/tg-many-tests.h"
#include "core/tg-digest.h"

#include <math.h>

/* They keep a signal on a whole laboratory panel to a few hundred bytes of the log. */
#define MOST_TELLING 8
#define MOST_PARTS 24

guint
tg_checks_count_rules (void)
{
  return tg_checks_get_count () - tg_pattern_tests_get_count ();
}

const TgCheck *
tg_pattern_test_get_check (const TgPatternTest *test)
{
  return tg_checks_get (tg_checks_count_rules () + tg_pattern_test_get_index (test));
}

const TgPatternTest *
tg_check_get_pattern_test (const TgCheck *check)
{
  for (guint i = 0;
       g_str_has_prefix (check->id, TG_PATTERN_CHECK_PREFIX) && i < tg_pattern_tests_get_count ();
       i++)
    if (check == tg_checks_get (tg_checks_count_rules () + i))
      return tg_pattern_tests_get (i);
  return NULL;
}

const TgPatternTest *
tg_finding_get_pattern_test (const TgFinding *finding)
{
  return tg_check_get_pattern_test (finding->check);
}

TgColumn
tg_finding_get_signal_group (const TgFinding *finding)
{
  return finding->texts[TG_COLUMN_USER] != NULL ? TG_COLUMN_USER : TG_COLUMN_SITE;
}

static gboolean
share_text (const TgFinding *a, const TgFinding *b, TgColumn column)
{
  return a->texts[column] != NULL && g_strcmp0 (a->texts[column], b->texts[column]) == 0;
}

gboolean
tg_signal_findings_share_habit (const TgFinding *a, const TgFinding *b)
{
  const TgColumn by = tg_finding_get_signal_group (a);

  return by == tg_finding_get_signal_group (b) && share_text (a, b, by)
         && tg_finding_get_pattern_test (a)->family == TG_FAMILY_VALUES
         && tg_finding_get_pattern_test (b)->family == TG_FAMILY_VALUES
         && share_text (a, b, a->texts[TG_COLUMN_FORM] != NULL ? TG_COLUMN_FORM : TG_COLUMN_ITEM);
}

/* The site that has most of a user's subjects, or TG_INDEX_NONE. */
static guint32
find_main_site (const TgCohort *users, guint user, const TgCohort *sites)
{
  const GArray *units = tg_cohort_get_group (users, user)->units;
  g_autofree guint *counts = g_new0 (guint, sites->groups->len + 1);

  TG_FOR_EACH (const guint32, unit, units)
    {
      const guint32 own =
          tg_cohort_find_unit (sites, tg_cohort_get_unit (users, *unit)->subject, TG_ROW_NONE);

      if (own != TG_INDEX_NONE && 2 * ++counts[tg_cohort_get_unit (sites, own)->group] > units->len)
        return tg_cohort_get_unit (sites, own)->group;
    }
  return TG_INDEX_NONE;
}

/* The red signal of the user's site that shows the same habit, or NULL: that of the same test, or
 * where that falls just short, the one that leads its family. */
static const TgSignal *
find_site_signal (const TgPatterns *users, const TgSignal *signal)
{
  const TgCohort *cohort = tg_patterns_get_cohort (users);
  const TgPatterns *sites = tg_study_get_patterns (cohort->study, TG_COLUMN_SITE);
  const guint32 site = find_main_site (cohort, signal->group, tg_patterns_get_cohort (sites));
  const TgPatternTest *test = signal->column->test;
  const TgSignal *same, *family;

  if (site == TG_INDEX_NONE)
    return NULL;
  same = tg_patterns_get_test_signal (sites, tg_pattern_test_get_index (test), site);
  family = tg_patterns_get_signal (sites, test->family, site);
  if (same->flag == TG_FLAG_RED)
    return same;
  return same->flag == TG_FLAG_AMBER && family->flag == TG_FLAG_RED ? family : NULL;
}

char *
tg_signal_dup_finding_id (const TgPatterns *patterns, const TgSignal *signal)
{
  const TgCohort *cohort = tg_patterns_get_cohort (patterns);
  const char *key = tg_cohort_get_group (cohort, signal->group)->key;
  const TgSignal *of_site;

  if (signal->flag != TG_FLAG_RED)
    return NULL;
  if (cohort->by == TG_COLUMN_SITE)
    return tg_check_dup_finding_id (tg_pattern_test_get_check (signal->column->test), key, NULL);
  of_site = find_site_signal (patterns, signal);
  return of_site != NULL
             ? tg_signal_dup_finding_id (tg_study_get_patterns (cohort->study, TG_COLUMN_SITE),
                                         of_site)
             : tg_check_dup_finding_id (tg_pattern_test_get_check (signal->column->test), NULL,
                                        key);
}

static int
compare_columns (gconstpointer a, gconstpointer b, gpointer group)
{
  return tg_compare_doubles (
      &(*(const TgPatternColumn *const *) a)->cells[GPOINTER_TO_UINT (group)].comparison.log_p,
      &(*(const TgPatternColumn *const *) b)->cells[GPOINTER_TO_UINT (group)].comparison.log_p);
}

/* The columns that have a part in a signal: @example, then the most certain first. */
static GPtrArray *
list_parts (const GArray *columns, const TgPatternColumn *example, guint group)
{
  GPtrArray *parts = g_ptr_array_new ();

  TG_FOR_EACH (const TgPatternColumn, column, columns)
    if (column != example && !column->is_pooled && !column->is_aside
        && column->cells[group].comparison.log_p <= log (TG_FAINTEST_P))
      g_ptr_array_add (parts, (gpointer) column);
  g_ptr_array_sort_with_data (parts, compare_columns, GUINT_TO_POINTER (group));
  g_ptr_array_insert (parts, 0, (gpointer) example);
  g_ptr_array_set_size (parts, (int) MIN (parts->len, MOST_PARTS));
  return parts;
}

/* A mark is made of keys, which a later design's labels do not change. The group's is among them so
 * that no two findings have one extent. */
static void
append_part (GString *extent, const char *group, const TgPatternColumn *column, guint count)
{
  g_autoptr (TgDigest) digest = tg_digest_new ();
  g_autofree char *aspect = g_strdup_printf ("%u", column->aspect);
  const char *const keys[] = { group, aspect, column->form,
                               column->item != NULL ? column->item->key : column->key,
                               column->second_item != NULL ? column->second_item->key : NULL };
  guint8 hash[TG_DIGEST_BYTES];

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    tg_digest_add_string (digest, keys[i]);
  tg_digest_finish (digest, hash);
  tg_append_hex (extent, hash, TG_EXTENT_MARK_BYTES);
  g_string_append_printf (extent, "=%u", count);
}

/* Gathers the evidence of the columns that would be red by themselves, and returns the extent. */
static char *
gather_signal (TgCheckRun *run, const TgPatterns *patterns, const TgPatternColumn *example,
               guint group)
{
  const TgCohort *cohort = tg_patterns_get_cohort (patterns);
  const GArray *columns =
      tg_patterns_get_columns (patterns, tg_pattern_test_get_index (example->test));
  const double telling = log (TG_Q_RED / columns->len / cohort->groups->len);
  g_autoptr (GPtrArray) parts = list_parts (columns, example, group);
  GString *extent = g_string_new (TG_EXTENT_PREFIX);
  guint n_telling = 0;

  for (guint i = 0; i < parts->len; i++)
    {
      const TgPatternColumn *column = parts->pdata[i];
      g_auto (TgPatternEvidence) evidence = { 0 };

      if (i == 0 || (i < MOST_TELLING && column->cells[group].comparison.log_p <= telling))
        n_telling++;
      if (i > 0)
        g_string_append_c (extent, i == n_telling ? ';' : ',');
      tg_patterns_add_evidence (patterns, column, group, &evidence);
      append_part (extent, tg_cohort_get_group (cohort, group)->key, column, evidence.extent);
      if (i < n_telling && evidence.rows != NULL)
        g_array_append_vals (run->gathered, evidence.rows->data, evidence.rows->len);
      if (i < n_telling && evidence.records != NULL)
        g_array_append_vals (run->cited, evidence.records->data, evidence.records->len);
    }
  return g_string_free (extent, FALSE);
}

/* The form and item are shown, and are no part of the id: they may change with a delivery. */
static void
show_place (TgFinding *finding, const TgPatternColumn *column)
{
  const char *item = column->item != NULL ? column->item->key : column->key;

  finding->texts[TG_COLUMN_FORM] =
      tg_string_is_blank (column->form) ? NULL : g_strdup (column->form);
  finding->texts[TG_COLUMN_ITEM] = item != NULL ? g_strndup (item, strcspn (item, "[")) : NULL;
}

static void
report_signal (TgCheckRun *run, const TgPatterns *patterns, const TgSignal *signal)
{
  const TgCohort *cohort = tg_patterns_get_cohort (patterns);
  const TgCohortGroup *group = tg_cohort_get_group (cohort, signal->group);
  const TgPatternColumn *example =
      tg_patterns_find_example (patterns, signal->column, signal->group);
  g_autoptr (TgMessage) sentence = tg_patterns_describe_signal (patterns, signal);
  char *extent = gather_signal (run, patterns, example, signal->group);
  TgFinding *finding;

  if (cohort->by == TG_COLUMN_SITE)
    {
      finding = tg_check_report_key (run, (TgKey){ .site = group->key },
                                     N_ ("%s: unlike the other sites. %s"), group->label,
                                     tg_message_as_phrase (sentence));
      g_clear_pointer (&finding->texts[TG_COLUMN_USER], g_free);
    }
  else
    finding = tg_check_report_key (run, (TgKey){ .user = group->key },
                                   N_ ("%s: unlike the others of that role. %s"), group->label,
                                   tg_message_as_phrase (sentence));
  finding->extent = extent;
  show_place (finding, example);
}

static void
report_red (TgCheckRun *run, const TgPatterns *patterns, guint test)
{
  const TgCohort *cohort = tg_patterns_get_cohort (patterns);

  for (guint group = 0; group < cohort->groups->len; group++)
    {
      const TgSignal *signal = tg_patterns_get_test_signal (patterns, test, group);

      if (signal->flag == TG_FLAG_RED
          && (cohort->by == TG_COLUMN_SITE || find_site_signal (patterns, signal) == NULL))
        report_signal (run, patterns, signal);
    }
}

static void
find_signals (TgCheckRun *run)
{
  const guint test = (guint) (run->result->check - tg_checks_get (tg_checks_count_rules ()));
  const TgPatterns *sites = tg_study_get_patterns (run->study, TG_COLUMN_SITE);
  const TgPatterns *users = tg_study_get_patterns (run->study, TG_COLUMN_USER);
  gboolean all_match = TRUE;

  report_red (run, sites, test);
  report_red (run, users, test);
  if (tg_patterns_get_test_lack (sites, test) != NULL
      && tg_patterns_get_test_lack (users, test) != NULL)
    tg_check_give_up (run, tg_patterns_get_test_lack (sites, test));
  if (run->result->check->settings == tg_eligibility_settings)
    g_free (tg_eligibility_new (run->study, &all_match));
  if (!all_match)
    tg_check_give_up (
        run, N_ ("A limit of eligibility names no item of the trail. Correct it in the plan."));
}

void
tg_pattern_checks_append (GArray *checks)
{
  for (guint i = 0; i < tg_pattern_tests_get_count (); i++)
    {
      const TgPatternTest *test = tg_pattern_tests_get (i);
      g_autofree char *id = g_strconcat (TG_PATTERN_CHECK_PREFIX, test->id, NULL);
      const TgCheck check = {
        .id = g_intern_string (id),
        .title = test->title,
        .use_case = "Patterns",
        .principle =
            test->family == TG_FAMILY_VALUES ? TG_PRINCIPLE_ACCURATE : TG_PRINCIPLE_ORIGINAL,
        .severity = TG_SEVERITY_HIGH,
        .version = 1,
        .description = test->description,
        .unit = N_ ("site or user"),
        .run = find_signals,
        .settings = g_str_equal (test->id, "one-way-changes") ? tg_eligibility_settings : NULL,
      };

      g_array_append_val (checks, check);
    }
}

TgMessage *
tg_finding_describe_without_peers (const TgFinding *finding)
{
  const char *who =
      tg_finding_get_label (finding, finding->trail, tg_finding_get_signal_group (finding));
  const char *item = tg_finding_get_label (finding, finding->trail, TG_COLUMN_ITEM);

  if (item != NULL)
    return tg_message_new (N_ ("%s: unlike its peers in %s. %s The figures rest on sites that you "
                               "may not see."),
                           who, item, TG_WORDS (finding->check->description));
  return tg_message_new (
      N_ ("%s: unlike its peers. %s The figures rest on sites that you may not see."), who,
      TG_WORDS (finding->check->description));
}
