/* A cell is its value and the mark of its verdict. A green one has no mark, so that the rest show.
 */
#include "report/charts/tg-score-matrix-draw.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define RISK_WIDTH 50.0
#define WIDEST_NAME 320.0
#define NARROWEST_NAME 96.0
#define EASY_CELL 58.0
#define WIDEST_CELL 110.0
#define TOPIC_GAP 4.0
#define MOST_SLACK 14.0
#define FLAG_SIZE 7.0
#define FLAG_GAP 3.0

typedef struct
{
  double x[TG_N_MATRIX_COLUMNS], width[TG_N_MATRIX_COLUMNS]; /* No width: not shown. */
  double right;
} Columns;

static Columns
lay_out (const TgScoreMatrix *self, TgCanvas *canvas)
{
  Columns columns = { 0 };
  double room = canvas->width - RISK_WIDTH - TOPIC_GAP * (TG_TOPIC_PROTOCOL + 1);
  double name = NARROWEST_NAME;
  guint n_shown = 0;
  int topic = -1;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    n_shown += self->card->lacks[id] == NULL;
  for (guint row = 0; row < self->rows->len; row += 1 + self->rows->len / 64)
    name = fmax (name, tg_canvas_measure (canvas, ((TgScoredGroup *) self->rows->pdata[row])->label)
                           + 12);
  name = MIN (name, CLAMP (room - n_shown * EASY_CELL, NARROWEST_NAME, WIDEST_NAME));
  columns.width[TG_MATRIX_NAME] = columns.x[TG_MATRIX_RISK] = name;
  columns.width[TG_MATRIX_RISK] = RISK_WIDTH;
  columns.right = name + RISK_WIDTH;
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (self->card->lacks[id] == NULL)
      {
        columns.x[id] = columns.right + ((int) tg_indicator_get (id)->topic != topic) * TOPIC_GAP;
        columns.width[id] = CLAMP ((room - name) / n_shown, 1, WIDEST_CELL);
        columns.right = columns.x[id] + columns.width[id];
        topic = (int) tg_indicator_get (id)->topic;
      }
  return columns;
}

static void
draw_topics (TgCanvas *canvas, const Columns *columns, double top)
{
  for (TgTopic topic = 0; topic <= TG_TOPIC_PROTOCOL; topic++)
    {
      double left = INFINITY;
      double right = 0;

      for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
        if (columns->width[id] > 0 && tg_indicator_get (id)->topic == topic)
          {
            left = fmin (left, columns->x[id]);
            right = columns->x[id] + columns->width[id];
          }
      if (right == 0)
        continue;
      tg_canvas_draw_text (canvas, tg_topic_get_label (topic), TG_INK_DIM, (left + right) / 2,
                           top + canvas->line_height / 2, 0.5, right - left);
      tg_canvas_fill (
          canvas,
          (TgBox){ round (left) + 1, top + canvas->line_height + 1, round (right - left) - 2, 1 },
          TG_INK_GREY, 1);
    }
}

/* On two lines, broken at the last space. */
static void
draw_title (TgCanvas *canvas, const char *title, TgBox box)
{
  const char *space = strrchr (title, ' ');
  g_autofree char *first = g_strndup (title, space != NULL ? (gsize) (space - title) : 0);
  const double x = box.x + box.width / 2;

  tg_canvas_draw_text (canvas, first, TG_INK_TEXT, x, box.y + canvas->line_height * 0.5, 0.5,
                       box.width);
  tg_canvas_draw_text (canvas, space != NULL ? space + 1 : title, TG_INK_TEXT, x,
                       box.y + canvas->line_height * 1.45, 0.5, box.width);
}

static void
draw_heading (const TgScoreMatrix *self, TgCanvas *canvas, guint column, TgBox box)
{
  const char *arrow = column != self->sorted_by                         ? ""
                      : self->is_reversed == (column == TG_MATRIX_NAME) ? " ▾"
                                                                        : " ▴";
  g_autofree char *unit =
      g_strconcat (column == TG_MATRIX_NAME   ? tg_split_get_title (self->card->by)
                   : column == TG_MATRIX_RISK ? _ ("0–100")
                                              : _ (tg_indicator_get (column)->short_unit),
                   arrow, NULL);
  const double align = column == TG_MATRIX_NAME ? 0 : 0.5;

  if (column != TG_MATRIX_NAME)
    draw_title (
        canvas,
        column == TG_MATRIX_RISK ? _ ("Overall risk") : _ (tg_indicator_get (column)->title), box);
  tg_canvas_draw_text (canvas, unit, column == self->sorted_by ? TG_INK_BLUE : TG_INK_DIM,
                       box.x + box.width * align, box.y + canvas->line_height * 2.45, align,
                       box.width);
  tg_canvas_add_mark (canvas, box, column);
}

/* Returns where the rows begin. Headings shrink a little where columns are narrow. */
static double
draw_headings (const TgScoreMatrix *self, TgCanvas *canvas, const Columns *columns, double top)
{
  const double height = ceil (3 * canvas->line_height);
  double narrowest = WIDEST_CELL;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    narrowest = columns->width[id] > 0 ? columns->width[id] : narrowest;
  draw_topics (canvas, columns, top);
  top += canvas->line_height + 4;
  tg_canvas_scale_text (canvas, CLAMP (narrowest / (4.1 * canvas->line_height), 0.78, 1));
  for (guint i = 0; i < TG_N_MATRIX_COLUMNS; i++)
    {
      const guint column = (i + TG_MATRIX_NAME) % TG_N_MATRIX_COLUMNS;

      if (columns->width[column] > 0)
        draw_heading (self, canvas, column,
                      (TgBox){ columns->x[column], top, columns->width[column], height });
    }
  tg_canvas_scale_text (canvas, 1);
  return top + height + 2;
}

static void
draw_score (TgCanvas *canvas, const TgScore *score, TgIndicatorId id, TgBox box)
{
  const TgFlag flag = score->verdict.flag;
  const gboolean is_marked = flag != TG_FLAG_GREEN && !isnan (score->value);
  const double lead = is_marked ? FLAG_SIZE + FLAG_GAP : 0;
  const double x = round (box.x + (box.width + lead) / 2);
  const double y = round (box.y + box.height / 2);
  const TgBox tint = { round (box.x) + 1, box.y + 2, round (box.x + box.width) - round (box.x) - 2,
                       box.height - 4 };
  g_autofree char *value =
      tg_number_format (score->value * tg_indicator_get (id)->scale, TG_NUMBER_DECIMAL);
  double width;

  if (flag > TG_FLAG_GREEN)
    tg_canvas_fill_rounded (canvas, tint, 5, tg_flag_get_ink (flag),
                            flag == TG_FLAG_RED ? 0.26 : 0.2);
  width = tg_canvas_draw_text (canvas, value, flag >= TG_FLAG_GREEN ? TG_INK_TEXT : TG_INK_DIM, x,
                               y, 0.5, box.width - 2 - lead);
  if (is_marked)
    tg_canvas_draw_shape (canvas, tg_flag_get_shape (flag), tg_flag_get_ink (flag),
                          round (x - width / 2 - FLAG_GAP - FLAG_SIZE / 2), y, FLAG_SIZE);
}

static void
draw_risk (TgCanvas *canvas, double risk, TgBox box)
{
  g_autofree char *text = tg_number_format (risk, TG_NUMBER_COUNT);
  TgBox bar = { round (box.x) + 5, round (box.y + (box.height + canvas->line_height) / 2),
                box.width - 10, 3 };

  tg_canvas_draw_text (canvas, text, risk > 0 ? TG_INK_TEXT : TG_INK_DIM, box.x + box.width / 2,
                       round (box.y + box.height / 2), 0.5, box.width);
  if (!(risk > 0))
    return;
  tg_canvas_fill_rounded (canvas, bar, 1.5, TG_INK_GRID, 1);
  bar.width = fmax (3, bar.width * risk / 100);
  tg_canvas_fill_rounded (canvas, bar, 1.5, TG_INK_BLUE, 1);
}

static void
draw_row (const TgScoreMatrix *self, TgCanvas *canvas, const Columns *columns, guint row, double y,
          double height)
{
  const TgScoredGroup *group = self->rows->pdata[row];

  tg_canvas_fill (canvas, (TgBox){ 0, round (y), columns->right, 1 }, TG_INK_GRID, 0.6);
  for (guint column = 0; column < TG_N_MATRIX_COLUMNS; column++)
    {
      const TgBox box = { columns->x[column], y, columns->width[column], height };

      if (box.width == 0)
        continue;
      if (column == TG_MATRIX_NAME)
        tg_canvas_draw_text (canvas, group->label, TG_INK_TEXT, 0, y + height / 2, 0,
                             box.width - 4);
      else if (column == TG_MATRIX_RISK)
        draw_risk (canvas, group->risk, box);
      else
        draw_score (canvas, &group->scores[column], column, box);
      tg_canvas_add_mark (canvas, box, tg_score_matrix_get_id (row, column));
    }
}

void
tg_score_matrix_draw (TgChart *chart, TgCanvas *canvas)
{
  TgScoreMatrix *self = (TgScoreMatrix *) chart;
  const TgLegendEntry legend[] = { tg_flag_get_legend (TG_FLAG_RED),
                                   tg_flag_get_legend (TG_FLAG_AMBER),
                                   tg_flag_get_legend (TG_FLAG_INSUFFICIENT) };
  const double least_height = ceil (canvas->line_height + 12);
  double top;

  if (self->rows->len == 0)
    {
      tg_canvas_draw_notice (canvas, self->card->why_empty);
      return;
    }

  const Columns columns = lay_out (self, canvas);
  top = tg_canvas_draw_legend (canvas, _ ("A value without a mark raises no concern"), legend,
                               G_N_ELEMENTS (legend));
  top = draw_headings (self, canvas, &columns, top + 2);
  self->n_fitting = (guint) fmax (1, (canvas->height - top) / least_height);

  const guint n_drawn = MIN (self->n_fitting, self->rows->len);
  const double height =
      CLAMP (floor ((canvas->height - top) / n_drawn), least_height, least_height + MOST_SLACK);
  const guint first = MIN (self->first_row, self->rows->len - n_drawn);
  for (guint i = 0; i < n_drawn; i++)
    draw_row (self, canvas, &columns, first + i, top + i * height, height);
}
