/* The order of the groups, and the words and figures of their map and their scores. */
#include "report/charts/patterns/tg-pattern-map.h"

#include "core/tg-i18n.h"
#include "report/charts/patterns/tg-xy-chart.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define SMALLEST_Q_SHOWN 0.001
#define MOST_NAMED_DOTS 8
#define CROWD 60
#define SAVED_WIDTH 760
#define SAVED_HEADINGS 190
#define SAVED_ROW 24
#define MOST_SAVED_ROWS 600

/* Positive if @a stands out more. */
static int
compare_signals (const TgSignal *a, const TgSignal *b)
{
  const double first = fmax (a->score, -1), second = fmax (b->score, -1);

  return a->flag != b->flag ? (int) a->flag - (int) b->flag : tg_compare_doubles (&first, &second);
}

const TgSignal *
tg_patterns_get_leading_signal (const TgPatterns *patterns, guint group)
{
  const TgSignal *values = tg_patterns_get_signal (patterns, TG_FAMILY_VALUES, group);
  const TgSignal *trail = tg_patterns_get_signal (patterns, TG_FAMILY_TRAIL, group);

  return compare_signals (trail, values) > 0 ? trail : values;
}

static int
compare_groups (gconstpointer a, gconstpointer b, gpointer patterns)
{
  const TgCohort *cohort = tg_patterns_get_cohort (patterns);
  const guint first = *(const guint *) a, second = *(const guint *) b;
  const int order = compare_signals (tg_patterns_get_leading_signal (patterns, second),
                                     tg_patterns_get_leading_signal (patterns, first));

  return order != 0 ? order
                    : tg_text_compare_natural (tg_cohort_get_group (cohort, first)->label,
                                               tg_cohort_get_group (cohort, second)->label);
}

GArray *
tg_patterns_list_groups (const TgPatterns *patterns, GHashTable *chosen)
{
  const TgCohort *cohort = tg_patterns_get_cohort (patterns);
  GArray *groups = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint group = 0; group < cohort->groups->len; group++)
    if (chosen == NULL || g_hash_table_contains (chosen, tg_cohort_get_group (cohort, group)->key))
      g_array_append_val (groups, group);
  g_array_sort_with_data (groups, compare_groups, (gpointer) patterns);
  return groups;
}

const char *
tg_signal_get_verdict (const TgSignal *signal)
{
  return signal->flag == TG_FLAG_RED     ? _ ("Unlike its peers")
         : signal->flag == TG_FLAG_AMBER ? _ ("Worth a look")
         : signal->flag == TG_FLAG_GREEN ? _ ("Like its peers")
                                         : _ ("Too little data");
}

char *
tg_signal_dup_figures (const TgSignal *signal)
{
  if (signal->column == NULL)
    return NULL;
  return g_strdup_printf (_ ("Score %.1f · q %s %.3f"), signal->score,
                          signal->q < SMALLEST_Q_SHOWN ? "<" : "=",
                          fmax (signal->q, SMALLEST_Q_SHOWN));
}

char *
tg_patterns_dup_why_unscored (const TgPatterns *patterns, guint test, guint group)
{
  const char *lack = tg_patterns_get_test_lack (patterns, test);
  g_autoptr (TgMessage) why = NULL;

  if (lack != NULL)
    return g_strdup (_ (lack));
  if (group == TG_INDEX_NONE || tg_patterns_get_test_signal (patterns, test, group)->column != NULL)
    return NULL;
  why = tg_patterns_describe_signal (patterns, tg_patterns_get_test_signal (patterns, test, group));
  return g_strdup (tg_message_get_text (why));
}

static void
add_score (TgXyChart *chart, const TgPatterns *patterns, guint index, TgGlyph dot,
           gboolean is_named)
{
  const TgCohortGroup *group = tg_cohort_get_group (tg_patterns_get_cohort (patterns), index);
  const TgSignal *signal = tg_patterns_get_leading_signal (patterns, index);
  g_autofree char *size = tg_text_format_count (group->units->len);
  g_autofree char *score = g_strdup_printf ("%.1f", signal->score);

  if (signal->column == NULL)
    return;
  dot.x = group->units->len;
  dot.y = signal->score;
  dot.is_faint = signal->flag == TG_FLAG_GREEN;
  dot.ink = dot.is_faint ? TG_INK_DIM : tg_flag_get_ink (signal->flag);
  dot.shape = tg_flag_get_shape (signal->flag);
  dot.size = dot.is_faint ? dot.size : 9;
  dot.text = dot.is_chosen || (is_named && !dot.is_faint) ? group->label : NULL;
  tg_xy_chart_add (chart, dot,
                   tg_listed_chart_add (&chart->listed, index,
                                        (const char *const[]){ group->label, size, score,
                                                               tg_signal_get_verdict (signal),
                                                               _ (signal->column->test->title) }));
}

TgChart *
tg_pattern_scores_chart_new (const TgPatterns *patterns, const GArray *groups, guint ringed)
{
  TgXyChart *chart =
      tg_xy_chart_new (_ ("Score against Number of Subjects"),
                       (const char *const[]){
                           tg_column_get_title (tg_patterns_get_cohort (patterns)->by),
                           _ ("Subjects"), _ ("Score"), _ ("Verdict"), _ ("Leading test"), NULL });

  tg_xy_chart_set_scales (chart, TG_SCALE_COUNTS, NULL, TG_SCALE_COUNTS, NULL);
  tg_xy_chart_add_facet (chart, NULL);
  for (guint i = groups->len; i-- > 0;)
    add_score (chart, patterns, g_array_index (groups, guint, i),
               (TgGlyph){ TG_GLYPH_DOT, .size = groups->len > CROWD ? 4 : 7,
                          .is_chosen = g_array_index (groups, guint, i) == ringed },
               i < MOST_NAMED_DOTS);
  return (TgChart *) chart;
}

guint
tg_map_cell_to_id (TgMapCell cell)
{
  return (guint) (cell.row + 1) * (tg_pattern_tests_get_count () + 1) + cell.test;
}

TgMapCell
tg_map_cell_from_id (guint id)
{
  const guint n_columns = tg_pattern_tests_get_count () + 1;

  return (TgMapCell){ (int) (id / n_columns) - 1, id % n_columns };
}

static void
describe (const TgChart *chart, guint id, GString *out)
{
  const TgPatternMap *self = (const TgPatternMap *) chart;
  const TgMapCell cell = tg_map_cell_from_id (id);
  const guint group = cell.row >= 0 ? g_array_index (self->groups, guint, cell.row) : TG_INDEX_NONE;
  const gboolean is_name = cell.test == tg_pattern_tests_get_count ();
  g_autofree char *why =
      is_name ? NULL : tg_patterns_dup_why_unscored (self->patterns, cell.test, group);
  g_autoptr (TgMessage) sentence = NULL;
  const TgSignal *signal;

  if (cell.row < 0)
    {
      g_string_append_printf (out, "%s\n%s%s%s", _ (tg_pattern_tests_get (cell.test)->title),
                              _ (tg_pattern_tests_get (cell.test)->description),
                              why != NULL ? "\n" : "", why != NULL ? why : "");
      return;
    }
  signal = is_name ? tg_patterns_get_leading_signal (self->patterns, group)
                   : tg_patterns_get_test_signal (self->patterns, cell.test, group);
  sentence = tg_patterns_describe_signal (self->patterns, signal);
  tg_text_append_printable (
      out, tg_cohort_get_group (tg_patterns_get_cohort (self->patterns), group)->label);
  if (!is_name)
    g_string_append_printf (out, " · %s", _ (tg_pattern_tests_get (cell.test)->title));
  g_string_append_printf (out, "\n%s\n", tg_signal_get_verdict (signal));
  tg_text_append_printable (out, why != NULL ? why : tg_message_get_text (sentence));
}

static guint
tabulate (const TgChart *chart, GPtrArray *cells)
{
  const TgPatternMap *self = (const TgPatternMap *) chart;
  const TgCohort *cohort = tg_patterns_get_cohort (self->patterns);

  g_ptr_array_add (cells, g_strdup (tg_column_get_title (cohort->by)));
  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    g_ptr_array_add (cells, g_strdup (_ (tg_pattern_tests_get (test)->title)));
  TG_FOR_EACH (const guint, group, self->groups)
    {
      g_ptr_array_add (cells, g_strdup (tg_cohort_get_group (cohort, *group)->label));
      for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
        {
          const TgSignal *signal = tg_patterns_get_test_signal (self->patterns, test, *group);

          g_ptr_array_add (cells, signal->column != NULL
                                      ? g_strdup_printf ("%.1f (%s)", signal->score,
                                                         tg_flag_get_label (signal->flag))
                                      : g_strdup (tg_signal_get_verdict (signal)));
        }
    }
  return tg_pattern_tests_get_count () + 1;
}

static gboolean
narrow (const TgChart *chart, guint id, TgFilter *scope)
{
  const TgPatternMap *self = (const TgPatternMap *) chart;
  const TgCohort *cohort = tg_patterns_get_cohort (self->patterns);
  const int row = tg_map_cell_from_id (id).row;

  if (row >= 0)
    tg_filter_keep_values (
        scope, cohort->by,
        (const char *const[]){
            tg_cohort_get_group (cohort, g_array_index (self->groups, guint, row))->key, NULL });
  return row >= 0;
}

static void
clear (TgChart *chart)
{
  tg_patterns_unref (((TgPatternMap *) chart)->patterns);
  g_array_unref (((TgPatternMap *) chart)->groups);
}

/* From the first row, as tall as a picture can be. */
static TgChart *
dup_for_file (TgChart *chart, double *width, double *height)
{
  const TgPatternMap *self = (const TgPatternMap *) chart;

  *width = SAVED_WIDTH;
  *height = SAVED_HEADINGS + SAVED_ROW * MIN (self->groups->len, MOST_SAVED_ROWS);
  return &tg_pattern_map_new (self->patterns, self->groups)->chart;
}

TgPatternMap *
tg_pattern_map_new (TgPatterns *patterns, GArray *groups)
{
  static const TgChartClass class = {
    tg_pattern_map_draw, describe, tabulate, narrow, NULL, clear
  };
  TgPatternMap *self =
      tg_chart_new (&class, sizeof *self,
                    tg_patterns_get_cohort (patterns)->by == TG_COLUMN_SITE ? _ ("Sites by Test")
                                                                            : _ ("Users by Test"));

  self->chart.dup_for_file = dup_for_file;
  self->patterns = tg_patterns_ref (patterns);
  self->groups = g_array_ref (groups);
  self->chosen_group = self->chosen_test = TG_INDEX_NONE;
  return self;
}
