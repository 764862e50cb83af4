/* Runs the tests, and combines them by Simes' rule: items, then forms, then tests. */
#include "analysis/patterns/tg-patterns.h"

#include "analysis/patterns/tg-panel-reading.h"
#include "analysis/patterns/tg-pattern-run.h"
#include "analysis/statistics/tg-many-tests.h"
#include "core/tg-array.h"
#include "core/tg-parallel.h"
#include "study/tg-study-cache.h"

#include <math.h>

struct _TgPatterns
{
  TgStudy *study; /* Each reference to the patterns holds one to it. */
  gboolean is_withheld;
  TgCohort *own_cohort;
  TgPanel *panel;
  GArray **columns;       /* By test. */
  TgSignal *test_signals; /* By test, then group. */
  TgSignal *signals;      /* By family, then group. */
};

/* Several results on their way to becoming one. */
typedef struct
{
  GArray *log_ps;
  double least;
  const TgPatternColumn *column;
} Combination;

static void
offer (Combination *self, double log_p, const TgPatternColumn *column)
{
  if (isnan (log_p))
    return;
  if (self->log_ps == NULL)
    self->log_ps = g_array_new (FALSE, FALSE, sizeof (double));
  g_array_append_val (self->log_ps, log_p);
  if (self->column == NULL || log_p < self->least)
    {
      self->least = log_p;
      self->column = column;
    }
}

static double
finish (Combination *self)
{
  g_autoptr (GArray) log_ps = g_steal_pointer (&self->log_ps);

  return log_ps != NULL ? tg_combine_simes ((gpointer) log_ps->data, log_ps->len) : NAN;
}

static void
pass_on (Combination *self, Combination *whole)
{
  offer (whole, finish (self), self->column);
}

static TgSignal
make_signal (Combination *combination, guint group)
{
  return (TgSignal){ fabs (finish (combination)) / G_LN10, NAN, TG_FLAG_INSUFFICIENT,
                     combination->column, group };
}

static TgSignal
combine_columns (const GArray *array, guint group)
{
  const TgPatternColumn *column = (gconstpointer) array->data;
  Combination forms = { 0 };

  for (guint i = 0; i < array->len;)
    {
      const TgPatternColumn *first = &column[i];
      Combination form = { 0 }, items = { 0 };

      for (; i < array->len && column[i].aspect == first->aspect
             && g_strcmp0 (column[i].form, first->form) == 0;
           i++)
        if (!column[i].is_aside)
          offer (column[i].is_pooled ? &form : &items, column[i].cells[group].comparison.log_p,
                 &column[i]);
      pass_on (&items, &form);
      pass_on (&form, &forms);
    }
  return make_signal (&forms, group);
}

static void
flag_signals (TgSignal *signals, guint n_groups)
{
  g_autofree double *log_ps = g_new0 (double, n_groups + 1);
  g_autofree double *qs = g_new (double, n_groups + 1);

  for (guint group = 0; group < n_groups; group++)
    log_ps[group] = -signals[group].score * G_LN10;
  tg_control_discoveries (log_ps, n_groups, qs);
  for (guint group = 0; group < n_groups; group++)
    {
      signals[group].q = qs[group];
      if (!isnan (qs[group]))
        signals[group].flag = qs[group] <= TG_Q_RED     ? TG_FLAG_RED
                              : qs[group] <= TG_Q_AMBER ? TG_FLAG_AMBER
                                                        : TG_FLAG_GREEN;
    }
}

static guint
count_groups (const TgPatterns *self)
{
  return self->panel->cohort->groups->len;
}

static gboolean
has_work (const TgPatterns *self)
{
  return count_groups (self) >= TG_FEWEST_GROUPS && !self->is_withheld;
}

typedef struct
{
  TgPatterns *patterns;
  TgPatternFamily family;
} Batch;

static void
run_tests (guint begin, guint end, guint worker, gpointer data)
{
  const Batch *batch = data;
  TgPatterns *self = batch->patterns;

  for (guint test = begin; test < end; test++)
    {
      TgSignal *signals = self->test_signals + (gsize) test * count_groups (self);

      if (tg_pattern_tests_get (test)->family != batch->family)
        continue;
      self->columns[test] = self->is_withheld
                                ? g_array_new (FALSE, FALSE, sizeof (TgPatternColumn))
                                : tg_pattern_run (tg_pattern_tests_get (test), self->panel);
      for (guint group = 0; group < count_groups (self); group++)
        signals[group] = combine_columns (self->columns[test], group);
      flag_signals (signals, count_groups (self));
      tg_arrays_release ();
    }
}

/* The values are read by one thread, so the tests of the trail, which need none, run meanwhile. */
static void
run_families (guint begin, guint end, guint worker, gpointer data)
{
  TgPatterns *self = data;
  const guint n_tests = tg_pattern_tests_get_count ();

  for (TgPatternFamily family = begin; family < end; family++)
    {
      if (family == TG_FAMILY_VALUES && self->own_cohort != NULL && has_work (self))
        tg_panel_read (self->panel);
      if (family == TG_FAMILY_VALUES)
        {
          tg_arrays_release ();
          tg_panel_score (self->panel);
        }
      tg_parallel_for (n_tests, has_work (self) ? 1 : n_tests, run_tests, &(Batch){ self, family });
    }
}

static void
combine_tests (TgPatterns *self, TgPatternFamily family)
{
  TgSignal *signals = self->signals + (gsize) family * count_groups (self);

  for (guint group = 0; group < count_groups (self); group++)
    {
      Combination tests = { 0 };

      for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
        {
          const TgSignal *signal = tg_patterns_get_test_signal (self, test, group);

          if (tg_pattern_tests_get (test)->family == family)
            offer (&tests, -signal->score * G_LN10, signal->column);
        }
      signals[group] = make_signal (&tests, group);
    }
  flag_signals (signals, count_groups (self));
}

/* Fourteen tests with a false discovery rate each would redden many an honest group, so a test is
 * red only where its family is. But one test's few numbers would be buried among the values' many,
 * so that of adverse events speaks for its family where it is the more certain. */
static void
reconcile (TgPatterns *self, TgPatternFamily family, guint group)
{
  TgSignal *whole = &self->signals[family * count_groups (self) + group];
  const TgSignal *alone = tg_patterns_get_test_signal (
      self, tg_pattern_test_get_index (&tg_adverse_events_test), group);

  if (family == tg_adverse_events_test.family && alone->flag == TG_FLAG_RED
      && whole->flag != TG_FLAG_RED)
    *whole = *alone;
  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    {
      TgSignal *signal = &self->test_signals[test * count_groups (self) + group];

      if (tg_pattern_tests_get (test)->family != family || signal->column == NULL)
        continue;
      if (signal->column == whole->column && whole->flag > signal->flag)
        {
          signal->flag = whole->flag;
          signal->q = whole->q;
        }
      else if (signal->flag == TG_FLAG_RED && whole->flag != TG_FLAG_RED)
        signal->flag = TG_FLAG_AMBER;
    }
}

/* With a reference that holds none to the study. Given @own_cohort, it fills @panel first. */
static TgPatterns *
judge_panel (TgPanel *panel, TgCohort *own_cohort, gboolean is_withheld)
{
  TgPatterns *self = g_atomic_rc_box_new0 (TgPatterns);
  const guint n_tests = tg_pattern_tests_get_count ();

  self->own_cohort = own_cohort;
  self->study = (TgStudy *) panel->cohort->study;
  self->is_withheld = is_withheld;
  self->panel = panel;
  self->columns = g_new0 (GArray *, n_tests);
  self->test_signals = g_new0 (TgSignal, n_tests * count_groups (self) + 1);
  self->signals = g_new0 (TgSignal, TG_N_FAMILIES * count_groups (self) + 1);
  tg_parallel_for (TG_N_FAMILIES, has_work (self) ? 1 : TG_N_FAMILIES, run_families, self);
  for (TgPatternFamily family = 0; family < TG_N_FAMILIES; family++)
    {
      combine_tests (self, family);
      for (guint group = 0; group < count_groups (self); group++)
        reconcile (self, family, group);
    }
  return self;
}

static TgPatterns *
judge_study (TgStudy *study, TgColumn by, gboolean is_withheld)
{
  TgCohort *cohort = tg_cohort_new (study, by);

  return judge_panel (tg_panel_new (cohort), cohort, is_withheld);
}

TgPatterns *
tg_patterns_new_for_panel (TgPanel *panel)
{
  tg_study_ref ((TgStudy *) panel->cohort->study);
  return judge_panel (panel, NULL, FALSE);
}

TgPatterns *
tg_patterns_new (TgStudy *study, TgColumn by)
{
  return judge_study (tg_study_ref (study), by, FALSE);
}

TgPatterns *
tg_patterns_new_withheld (TgStudy *study, TgColumn by)
{
  return judge_study (tg_study_ref (study), by, TRUE);
}

TgPatterns *
tg_patterns_ref (TgPatterns *self)
{
  tg_study_ref (self->study);
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  TgPatterns *self = data;

  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    tg_pattern_columns_free (self->columns[test], count_groups (self));
  g_free (self->columns);
  g_free (self->test_signals);
  g_free (self->signals);
  tg_panel_free (self->panel);
  g_clear_pointer (&self->own_cohort, tg_cohort_free);
}

static void
release (gpointer self)
{
  g_atomic_rc_box_release_full (self, clear);
}

void
tg_patterns_unref (TgPatterns *self)
{
  TgStudy *study = self->study;

  release (self);
  tg_study_unref (study);
}

static gpointer
make_cached (TgStudy *study, TgCached slot)
{
  return judge_study (study, slot == TG_CACHED_SITE_PATTERNS ? TG_COLUMN_SITE : TG_COLUMN_USER,
                      FALSE);
}

TgPatterns *
tg_study_get_patterns (const TgStudy *study, TgColumn by)
{
  return tg_study_get_cached (
      study, by == TG_COLUMN_SITE ? TG_CACHED_SITE_PATTERNS : TG_CACHED_USER_PATTERNS, make_cached,
      release);
}

const TgPanel *
tg_patterns_get_panel (const TgPatterns *self)
{
  return self->panel;
}

const TgCohort *
tg_patterns_get_cohort (const TgPatterns *self)
{
  return self->panel->cohort;
}

const GArray *
tg_patterns_get_columns (const TgPatterns *self, guint test)
{
  return self->columns[test];
}

const TgSignal *
tg_patterns_get_signal (const TgPatterns *self, TgPatternFamily family, guint group)
{
  return &self->signals[family * count_groups (self) + group];
}

const TgSignal *
tg_patterns_get_test_signal (const TgPatterns *self, guint test, guint group)
{
  return &self->test_signals[test * count_groups (self) + group];
}

const TgSignal *
tg_patterns_find_signal (const TgPatterns *self, const TgPatternTest *test, const char *key)
{
  const guint32 group = tg_cohort_find_group (self->panel->cohort, key);
  const TgSignal *signal =
      group != TG_INDEX_NONE
          ? tg_patterns_get_test_signal (self, tg_pattern_test_get_index (test), group)
          : NULL;

  return signal != NULL && signal->column != NULL ? signal : NULL;
}

static int
compare_scores (gconstpointer a, gconstpointer b, gpointer data)
{
  const TgSignal *signals = data;
  const double first = fmax (signals[*(const guint *) a].score, -1);
  const double second = fmax (signals[*(const guint *) b].score, -1);

  return tg_compare_doubles (&second, &first);
}

GArray *
tg_patterns_dup_ranking (const TgPatterns *self, TgPatternFamily family)
{
  GArray *groups = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint group = 0; group < count_groups (self); group++)
    g_array_append_val (groups, group);
  g_array_sort_with_data (groups, compare_scores,
                          (gpointer) tg_patterns_get_signal (self, family, 0));
  return groups;
}

gboolean
tg_patterns_has_peers (const TgPatterns *self)
{
  guint n_large = 0;

  TG_FOR_EACH (const TgCohortGroup, group, self->panel->cohort->groups)
    n_large += group->units->len >= TG_FEWEST_SUBJECTS;
  return n_large >= TG_FEWEST_GROUPS && !self->is_withheld;
}

const char *
tg_patterns_get_lack (const TgPatterns *self, TgPatternFamily family)
{
  for (guint group = 0; group < count_groups (self); group++)
    if (tg_patterns_get_signal (self, family, group)->column != NULL)
      return NULL;
  if (self->is_withheld)
    return N_ ("Its figures rest on sites that you may not see. The red signals of your own sites "
               "are among the findings.");
  if (tg_patterns_has_peers (self))
    return N_ ("No test has the data that it needs.");
  return self->panel->cohort->by == TG_COLUMN_SITE
             ? N_ ("Patterns need five sites with five subjects each, to tell how much sites "
                   "differ by nature.")
             : N_ ("Patterns need five users of one role who each worked on five subjects, to tell "
                   "how much users differ by nature.");
}

const char *
tg_patterns_get_test_lack (const TgPatterns *self, guint test)
{
  const TgPatternTest *row = tg_pattern_tests_get (test);

  for (guint group = 0; group < count_groups (self); group++)
    if (tg_patterns_get_test_signal (self, test, group)->column != NULL)
      return NULL;
  if (tg_pattern_test_is_off (row, self->study->plan))
    return N_ ("The plan switches it off.");
  return tg_patterns_has_peers (self) ? row->lack : tg_patterns_get_lack (self, row->family);
}

void
tg_patterns_add_evidence (const TgPatterns *self, const TgPatternColumn *column, guint group,
                          TgPatternEvidence *evidence)
{
  const TgPatternEvidence *cited = &column->cells[group].evidence;
  const TgItemValues *const items[] = { column->item, column->second_item };
  const guint extent = evidence->extent + cited->extent;

  for (guint i = 0; cited->rows != NULL && i < cited->rows->len; i++)
    tg_pattern_evidence_add (evidence, g_array_index (cited->rows, TgRow, i), (TgRecord){ 0 });
  for (guint i = 0; cited->records != NULL && i < cited->records->len; i++)
    tg_pattern_evidence_add (evidence, TG_ROW_NONE, g_array_index (cited->records, TgRecord, i));
  evidence->extent = extent;
  for (gsize i = 0; i < G_N_ELEMENTS (items) && items[i] != NULL; i++)
    TG_FOR_EACH (const guint32, unit, tg_cohort_get_group (self->panel->cohort, group)->units)
      tg_pattern_evidence_add_values (evidence, self->panel, column, items[i], *unit);
}

const TgPatternColumn *
tg_patterns_find_example (const TgPatterns *self, const TgPatternColumn *column, guint group)
{
  const double direction = column->cells[group].comparison.t < 0 ? -1 : 1;
  const TgPatternColumn *example = column;
  double most = -INFINITY;

  for (guint test = 0; column->is_pooled && test < tg_pattern_tests_get_count (); test++)
    TG_FOR_EACH (const TgPatternColumn, item, self->columns[test])
      if (item->test == column->test && item->aspect == column->aspect && !item->is_pooled
          && item->form != NULL && g_str_equal (item->form, column->form)
          && direction * item->cells[group].comparison.t > most)
        {
          most = direction * item->cells[group].comparison.t;
          example = item;
        }
  return example;
}

TgMessage *
tg_patterns_describe (const TgPatterns *self, const TgPatternColumn *column, guint group)
{
  const TgPatternColumn *example = tg_patterns_find_example (self, column, group);
  g_autoptr (TgMessage) sentence = NULL;

  if (example->is_pooled)
    return tg_message_new (N_ ("The items of %s are compared together."), column->label);
  sentence = column->test->describe (self->panel->cohort, example, group);
  if (!column->is_pooled)
    return g_steal_pointer (&sentence);
  return tg_message_new (N_ ("Across the items of %s, for example: %s"), column->label,
                         tg_message_as_phrase (sentence));
}

TgMessage *
tg_patterns_describe_signal (const TgPatterns *self, const TgSignal *signal)
{
  if (signal->column != NULL)
    return tg_patterns_describe (self, signal->column, signal->group);
  return tg_message_new (N_ ("Too few of its subjects have the data to be compared."));
}
