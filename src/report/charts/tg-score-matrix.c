/* The matrix's order, words and table. tg-score-matrix-draw.c draws it. */
#include "report/charts/tg-score-matrix-draw.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define SAVED_WIDTH 1280
#define SAVED_HEADINGS 110
#define SAVED_ROW 36
#define MOST_SAVED_ROWS 400

guint
tg_score_matrix_get_id (guint row, guint column)
{
  return (row + 1) * TG_N_MATRIX_COLUMNS + column;
}

guint
tg_score_matrix_get_column (guint id)
{
  return id % TG_N_MATRIX_COLUMNS;
}

/* -1 for a heading. */
static int
get_row (guint id)
{
  return (int) (id / TG_N_MATRIX_COLUMNS) - 1;
}

const TgScoredGroup *
tg_score_matrix_get_group (const TgScoreMatrix *self, guint id)
{
  const int row = get_row (id);

  return row >= 0 ? self->rows->pdata[row] : NULL;
}

TgIndicatorId
tg_scored_group_find_worst (const TgScoredGroup *self)
{
  TgIndicatorId worst = TG_N_INDICATORS;
  guint most = 0;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      const TgScore *score = &self->scores[id];
      const guint weight = 1 + 2 * score->verdict.flag + (guint) score->verdict.matters;

      if (score->sum.ratio.n > 0 && weight > most)
        {
          most = weight;
          worst = id;
        }
    }
  return worst;
}

static void
describe_heading (const TgScoreMatrix *self, guint column, GString *out)
{
  if (column == TG_MATRIX_NAME)
    g_string_append (out, tg_split_get_title (self->card->by));
  else if (column == TG_MATRIX_RISK)
    g_string_append (
        out, _ ("Overall risk, from 0 to 100, from the verdicts of three indicators or more"));
  else
    g_string_append_printf (out, "%s\n%s", _ (tg_indicator_get (column)->title),
                            _ (tg_indicator_get (column)->description));
  g_string_append_printf (out, "\n%s", _ ("Click to sort."));
}

static void
describe (const TgChart *chart, guint id, GString *out)
{
  const TgScoreMatrix *self = (const TgScoreMatrix *) chart;
  const TgScoredGroup *group = tg_score_matrix_get_group (self, id);
  const guint column = tg_score_matrix_get_column (id);

  if (group == NULL)
    describe_heading (self, column, out);
  else if (column < TG_N_INDICATORS)
    tg_score_describe (self->card, group, column, out);
  else
    {
      g_autofree char *risk = tg_number_format (group->risk, TG_NUMBER_COUNT);

      g_string_append_printf (out, _ ("%s\nRisk: %s of 100\n%u red, %u amber"), group->label, risk,
                              group->n_red, group->n_amber);
    }
}

static char *
tabulate_score (const TgScore *score, TgIndicatorId id)
{
  g_autofree char *value = tg_indicator_format (id, score->value);

  return g_strdup_printf ("%s (%s)", value, tg_flag_get_label (score->verdict.flag));
}

static guint
tabulate (const TgChart *chart, GPtrArray *cells)
{
  const TgScoreMatrix *self = (const TgScoreMatrix *) chart;
  guint n_columns;

  g_ptr_array_add (cells, g_strdup (tg_split_get_title (self->card->by)));
  g_ptr_array_add (cells, g_strdup (_ ("Risk")));
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    g_ptr_array_add (cells, g_strdup (_ (tg_indicator_get (id)->title)));
  n_columns = cells->len;
  for (guint row = 0; row < self->rows->len; row++)
    {
      const TgScoredGroup *group = self->rows->pdata[row];

      g_ptr_array_add (cells, g_strdup (group->label));
      g_ptr_array_add (cells, tg_number_format (group->risk, TG_NUMBER_COUNT));
      for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
        g_ptr_array_add (cells, self->card->lacks[id] != NULL
                                    ? g_strdup (_ ("Not assessable"))
                                    : tabulate_score (&group->scores[id], id));
    }
  return n_columns;
}

static gboolean
narrow (const TgChart *chart, guint id, TgFilter *scope)
{
  const TgScoreMatrix *self = (const TgScoreMatrix *) chart;
  const TgScoredGroup *group = tg_score_matrix_get_group (self, id);

  if (group != NULL)
    tg_scored_group_narrow (group, self->card->by, scope);
  return group != NULL;
}

static void
clear (TgChart *chart)
{
  tg_scorecard_unref (((TgScoreMatrix *) chart)->card);
  g_ptr_array_unref (((TgScoreMatrix *) chart)->rows);
}

static double
get_concern (const TgScoredGroup *group, guint column)
{
  return tg_indicator_get (column)->worry == TG_WORRY_HIGH ? group->scores[column].value
                                                           : -group->scores[column].value;
}

/* Groups without a value come last either way. */
static int
compare_rows (gconstpointer a, gconstpointer b, gpointer data)
{
  const TgScoreMatrix *self = data;
  const TgScoredGroup *first = *(const TgScoredGroup *const *) a;
  const TgScoredGroup *second = *(const TgScoredGroup *const *) b;
  const int direction = self->is_reversed ? -1 : 1;

  if (self->sorted_by == TG_MATRIX_NAME)
    return direction * tg_text_compare_natural (first->label, second->label);

  /* The card's own order. */
  if (self->sorted_by == TG_MATRIX_RISK)
    return direction * ((first > second) - (first < second));

  const double x = get_concern (first, self->sorted_by);
  const double y = get_concern (second, self->sorted_by);
  if (isnan (x) || isnan (y))
    return !isnan (y) - !isnan (x);
  return direction * ((x < y) - (x > y));
}

/* From the first row, as tall as a picture can be. */
static TgChart *
dup_for_file (TgChart *chart, double *width, double *height)
{
  const TgScoreMatrix *self = (const TgScoreMatrix *) chart;

  *width = SAVED_WIDTH;
  *height = SAVED_HEADINGS + SAVED_ROW * MIN (self->rows->len, MOST_SAVED_ROWS);
  return &tg_score_matrix_new (self->card, self->sorted_by, self->is_reversed)->chart;
}

TgScoreMatrix *
tg_score_matrix_new (TgScorecard *card, guint column, gboolean is_reversed)
{
  static const TgChartClass class = {
    tg_score_matrix_draw, describe, tabulate, narrow, NULL, clear
  };
  const char *const titles[] = { _ ("Site Scorecard"), _ ("Country Scorecard"),
                                 _ ("User Scorecard") };
  TgScoreMatrix *self = tg_chart_new (&class, sizeof *self, titles[card->by]);

  self->chart.dup_for_file = dup_for_file;
  self->card = tg_scorecard_ref (card);
  self->rows = g_ptr_array_new ();
  self->sorted_by = column;
  self->is_reversed = is_reversed;
  TG_FOR_EACH (TgScoredGroup, group, card->groups)
    g_ptr_array_add (self->rows, group);
  g_ptr_array_sort_with_data (self->rows, compare_rows, self);
  return self;
}
