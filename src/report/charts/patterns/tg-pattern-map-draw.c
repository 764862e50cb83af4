/* A group that is like its peers has the faintest of dots, so that only signals catch the eye. */
#include "report/charts/patterns/tg-pattern-map.h"

#include "core/tg-i18n.h"
#include "report/charts/tg-score-words.h"

#include <math.h>

#define SMALL_TEXT 0.82
#define SLANT (G_PI / 3)
#define LONGEST_HEADING 132.0
#define NARROWEST_CELL 19.0
#define WIDEST_CELL 44.0
#define NARROWEST_NAME 56.0
#define FAMILY_GAP 8.0
#define RIGHT_MARGIN 30.0
#define MOST_SLACK 10.0

typedef struct
{
  double left, cell; /* Where the cells begin, and the width of each. */
  double top, row;
  guint first, n_rows;
} Grid;

static const char *
get_name (const TgPatternMap *self, guint row)
{
  return tg_cohort_get_group (tg_patterns_get_cohort (self->patterns),
                              g_array_index (self->groups, guint, row))
      ->label;
}

static double
get_x (const Grid *grid, guint test)
{
  return round (grid->left + grid->cell * test + FAMILY_GAP * tg_pattern_tests_get (test)->family);
}

static Grid
lay_out_columns (const TgPatternMap *self, TgCanvas *canvas)
{
  const guint n_tests = tg_pattern_tests_get_count ();
  const double room = canvas->width - RIGHT_MARGIN - FAMILY_GAP;
  double name = NARROWEST_NAME;

  for (guint row = 0; row < self->groups->len; row += row < 32 ? 1 : 16)
    name = fmax (name, tg_canvas_measure (canvas, get_name (self, row)) * 1.1 + 10);
  name = fmax (NARROWEST_NAME, fmin (name, room - n_tests * NARROWEST_CELL));
  return (Grid){ .left = name, .cell = CLAMP ((room - name) / n_tests, 1, WIDEST_CELL) };
}

/* Returns where they end. */
static double
draw_headings (const TgPatternMap *self, TgCanvas *canvas, const Grid *grid)
{
  double longest = 0, bottom;

  tg_canvas_scale_text (canvas, SMALL_TEXT);
  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    longest = fmax (longest, tg_canvas_measure (canvas, _ (tg_pattern_tests_get (test)->title)));
  longest = fmin (longest, LONGEST_HEADING);
  bottom = ceil (longest * sin (SLANT) + 8);
  for (guint test = 0; test < tg_pattern_tests_get_count (); test++)
    {
      const double x = get_x (grid, test) + grid->cell / 2;

      cairo_save (canvas->cr);
      cairo_translate (canvas->cr, x, bottom - 4);
      cairo_rotate (canvas->cr, -SLANT);
      tg_canvas_draw_text (canvas, _ (tg_pattern_tests_get (test)->title),
                           test == self->chosen_test                                  ? TG_INK_BLUE
                           : tg_patterns_get_test_lack (self->patterns, test) == NULL ? TG_INK_TEXT
                                                                                      : TG_INK_DIM,
                           0, 0, 0, fmin (longest, (canvas->width - x - 4) / cos (SLANT)));
      cairo_restore (canvas->cr);
      tg_canvas_add_mark (canvas, (TgBox){ get_x (grid, test), bottom / 2, grid->cell, bottom / 2 },
                          tg_map_cell_to_id ((TgMapCell){ -1, test }));
    }
  tg_canvas_scale_text (canvas, 1);
  return bottom;
}

/* Tests that could judge no one share a pale band, which says so where there is room. */
static void
draw_lacks (const TgPatternMap *self, TgCanvas *canvas, const Grid *grid)
{
  const guint n_tests = tg_pattern_tests_get_count ();
  const char *words = _ ("Too little data");

  tg_canvas_scale_text (canvas, SMALL_TEXT);
  for (guint first = 0, end = 0; first < n_tests; first = MAX (end, first + 1))
    {
      const double length = tg_canvas_measure (canvas, words);
      TgBox band;

      for (end = first;
           end < n_tests && tg_patterns_get_test_lack (self->patterns, end) != NULL
           && tg_pattern_tests_get (end)->family == tg_pattern_tests_get (first)->family;)
        end++;
      if (end == first)
        continue;
      band = (TgBox){ get_x (grid, first) + 1, grid->top + 1, (end - first) * grid->cell - 2,
                      grid->n_rows * grid->row - 2 };
      tg_canvas_fill_rounded (canvas, band, 4, TG_INK_GRID, 0.45);
      cairo_save (canvas->cr);
      cairo_translate (canvas->cr, round (band.x + band.width / 2),
                       round (band.y + band.height / 2));
      if (length > band.width - 4)
        cairo_rotate (canvas->cr, -G_PI_2);
      cairo_translate (canvas->cr, -round (length / 2), 0);
      if (length <= fmax (band.width - 4, band.height))
        tg_canvas_draw_text (canvas, words, TG_INK_DIM, 0, 0, 0, length);
      cairo_restore (canvas->cr);
    }
  tg_canvas_scale_text (canvas, 1);
}

static void
draw_cell (TgCanvas *canvas, TgFlag flag, TgBox box)
{
  const double x = round (box.x + box.width / 2), y = round (box.y + box.height / 2);

  if (flag > TG_FLAG_GREEN)
    {
      tg_canvas_fill_rounded (canvas,
                              (TgBox){ box.x + 1, box.y + 1, box.width - 2, box.height - 2 }, 4,
                              tg_flag_get_ink (flag), flag == TG_FLAG_RED ? 0.26 : 0.18);
      tg_canvas_draw_shape (canvas, tg_flag_get_shape (flag), tg_flag_get_ink (flag), x, y,
                            flag == TG_FLAG_RED ? 10 : 8);
    }
  else if (flag == TG_FLAG_GREEN)
    tg_canvas_draw_shape (canvas, TG_SHAPE_CIRCLE, TG_INK_GREY, x, y, 3.5);
  else
    tg_canvas_draw_shape (canvas, TG_SHAPE_RING, TG_INK_GREY, x, y, 8);
}

static void
draw_row (const TgPatternMap *self, TgCanvas *canvas, const Grid *grid, guint row)
{
  const guint n_tests = tg_pattern_tests_get_count ();
  const guint group = g_array_index (self->groups, guint, row);
  const TgFlag flag = tg_patterns_get_leading_signal (self->patterns, group)->flag;
  const double y = grid->top + (row - grid->first) * grid->row;

  if (group == self->chosen_group)
    tg_canvas_fill_rounded (canvas,
                            (TgBox){ 0, y, get_x (grid, n_tests - 1) + grid->cell, grid->row }, 4,
                            TG_INK_BLUE, 0.12);
  tg_canvas_set_bold (canvas, flag == TG_FLAG_RED);
  tg_canvas_draw_text (canvas, get_name (self, row),
                       flag >= TG_FLAG_GREEN ? TG_INK_TEXT : TG_INK_DIM, 4, y + grid->row / 2, 0,
                       grid->left - 8);
  tg_canvas_set_bold (canvas, FALSE);
  tg_canvas_add_mark (canvas, (TgBox){ 0, y, grid->left, grid->row },
                      tg_map_cell_to_id ((TgMapCell){ (int) row, n_tests }));
  for (guint test = 0; test < n_tests; test++)
    {
      const TgBox box = { get_x (grid, test), y, round (grid->cell), grid->row };

      if (tg_patterns_get_test_lack (self->patterns, test) == NULL)
        draw_cell (canvas, tg_patterns_get_test_signal (self->patterns, test, group)->flag, box);
      if (group == self->chosen_group && test == self->chosen_test)
        {
          cairo_rectangle (canvas->cr, box.x + 1, box.y + 1, box.width - 2, box.height - 2);
          tg_canvas_stroke (canvas, TG_INK_TEXT, 1.5, FALSE);
        }
      tg_canvas_add_mark (canvas, box, tg_map_cell_to_id ((TgMapCell){ (int) row, test }));
    }
}

static void
draw_key (TgCanvas *canvas)
{
  const double y = canvas->height - canvas->line_height / 2;
  double x = 0;

  tg_canvas_scale_text (canvas, SMALL_TEXT);
  for (TgFlag flag = TG_FLAG_RED; flag >= TG_FLAG_INSUFFICIENT; flag--)
    {
      const char *words = tg_signal_get_verdict (&(TgSignal){ .flag = flag });

      if (x + 26 + tg_canvas_measure (canvas, words) / 2 > canvas->width)
        break;
      draw_cell (canvas, flag, (TgBox){ x, y - 8, 16, 16 });
      x += 30
           + tg_canvas_draw_text (canvas, words, TG_INK_DIM, x + 19, y, 0, canvas->width - x - 19);
    }
  tg_canvas_scale_text (canvas, 1);
}

void
tg_pattern_map_draw (TgChart *chart, TgCanvas *canvas)
{
  TgPatternMap *self = (TgPatternMap *) chart;
  const double least_row = ceil (canvas->line_height + 1);
  Grid grid = lay_out_columns (self, canvas);
  double room;

  if (self->groups->len == 0)
    {
      tg_canvas_draw_notice (canvas, _ ("The scope chooses no one who has subjects."));
      return;
    }
  grid.top = draw_headings (self, canvas, &grid);
  room = canvas->height - grid.top - canvas->line_height - 4;
  self->n_fitting = (guint) fmax (1, room / least_row);
  grid.n_rows = MIN (self->n_fitting, self->groups->len);
  grid.row = CLAMP (floor (room / grid.n_rows), least_row, least_row + MOST_SLACK);
  grid.first = MIN (self->first_row, self->groups->len - grid.n_rows);
  draw_lacks (self, canvas, &grid);
  for (guint row = grid.first; row < grid.first + grid.n_rows; row++)
    draw_row (self, canvas, &grid, row);
  draw_key (canvas);
}
