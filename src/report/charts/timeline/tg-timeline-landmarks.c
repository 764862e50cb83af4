/* The study's milestones. A label stands beside its diamond, or on a stem in the row above. It is
 * written whole or not at all, and its tooltip has it in any case. */
#include "core/tg-i18n.h"
#include "report/charts/timeline/tg-timeline-draw.h"

#include <math.h>

/* Half the room that a diamond takes. Those that are nearer share a label. */
#define REACH 8.0

/* With no more than these, one row of labels will do. */
#define MOST_IN_ONE_ROW 2

typedef struct
{
  double y, height;  /* Of the diamonds' row. */
  double free_from;  /* In that row. */
  double free_above; /* In the row above; infinite if there is none. */
} Rows;

static const TgInk inks[] = { [TG_LANDMARK_LOCK] = TG_INK_RED,
                              [TG_LANDMARK_AMENDMENT] = TG_INK_PURPLE,
                              [TG_LANDMARK_DELIVERY] = TG_INK_TEAL };

static double
get_landmark_x (const TgPainter *self, const TgLandmark *landmark)
{
  return floor (tg_timeline_chart_get_x (self->chart, landmark->time)) + 0.5;
}

double
tg_painter_draw_caption (TgPainter *self, const char *text, TgInk ink, double x, double y,
                         double room)
{
  TgCanvas *canvas = self->canvas;
  const double width = tg_canvas_draw_text (canvas, text, ink, x, y, 0, room);
  const TgBox box = { MIN (x, canvas->width - width) - 2, round (y - canvas->line_height / 2),
                      width + 4, round (canvas->line_height) };

  g_array_append_val (self->captions, box);
  return width;
}

void
tg_painter_draw_landmark_lines (TgPainter *self, double top, double bottom)
{
  cairo_t *cr = self->canvas->cr;

  TG_FOR_EACH (const TgLandmark, landmark, self->chart->timeline->landmarks)
    if (landmark->time >= self->chart->range.from && landmark->time < self->chart->range.to)
      {
        const double x = get_landmark_x (self, landmark);

        cairo_save (cr);
        TG_FOR_EACH (const TgBox, box, self->captions)
          if (x >= box->x && x <= box->x + box->width)
            {
              cairo_rectangle (cr, x - 1.5, 0, 3, box->y);
              cairo_rectangle (cr, x - 1.5, box->y + box->height, 3, bottom);
              cairo_clip (cr);
            }
        cairo_move_to (cr, x, top);
        cairo_line_to (cr, x, bottom);
        tg_canvas_stroke (self->canvas, inks[landmark->kind], 0.7, TRUE);
        cairo_restore (cr);
      }
}

static gboolean
has_landmark (const TgTimeline *timeline, TgTimeRange range)
{
  TG_FOR_EACH (const TgLandmark, landmark, timeline->landmarks)
    if (landmark->time >= range.from && landmark->time < range.to)
      return TRUE;
  return FALSE;
}

/* Returns the box of @label, which has no width if it fits nowhere before @next. */
static TgBox
place_label (TgPainter *self, Rows *rows, const char *label, double first, double last, double next)
{
  const double width = tg_canvas_measure (self->canvas, label);
  const double above = fmin (first + 4, self->canvas->width - width);
  TgBox box = { last + REACH, rows->y, width, rows->height };

  if (box.x + width <= next)
    rows->free_from = box.x + width + REACH / 2;
  else if (first - 3 * REACH - width >= rows->free_from)
    box.x = first - REACH - width;
  else if (above - 4 >= rows->free_above)
    {
      box = (TgBox){ above, rows->y - rows->height, width, rows->height };
      rows->free_above = above + width + REACH;
      tg_canvas_fill (self->canvas,
                      (TgBox){ floor (first), above > first ? box.y + 3 : rows->y - 1, 1,
                               above > first ? 1.5 * rows->height - 7 : rows->height / 2 - 3 },
                      TG_INK_DIM, 1);
    }
  else
    return (TgBox){ 0 };
  tg_canvas_draw_text (self->canvas, label, TG_INK_TEXT, box.x, box.y + box.height / 2, 0, width);
  return box;
}

static void
label_landmarks (TgPainter *self, Rows *rows, TgSpot spot, double next)
{
  const TgLandmark *latest = &spot.landmark[spot.n_landmarks - 1];
  const double first = tg_timeline_chart_get_x (self->chart, spot.landmark->time);
  const double last = tg_timeline_chart_get_x (self->chart, latest->time);
  g_autofree char *label =
      spot.n_landmarks > 1 ? g_strdup_printf ("%s +%u", spot.landmark->label, spot.n_landmarks - 1)
                           : g_strdup (spot.landmark->label);
  const TgBox text = place_label (self, rows, label, first, last, next);
  const gboolean is_beside = text.width > 0 && text.y == rows->y;
  const double left = fmin (first - REACH + 2, is_beside ? text.x : INFINITY);
  const double right = fmax (last + REACH - 2, is_beside ? text.x + text.width : 0);

  rows->free_from = fmax (rows->free_from, last + REACH);
  tg_painter_add_spot (self, (TgBox){ left, rows->y, right - left, rows->height }, spot);
}

double
tg_painter_draw_landmarks (TgPainter *self, double y)
{
  const TgTimelineChart *chart = self->chart;
  const GArray *landmarks = chart->timeline->landmarks;
  const gboolean has_two_rows = landmarks->len > MOST_IN_ONE_ROW;
  const double height = self->canvas->line_height;
  Rows rows = { y + has_two_rows * height, height, chart->plot.x, has_two_rows ? 0 : INFINITY };

  /* Zooming in keeps the rows, so that the lanes do not jump. */
  if (!has_landmark (chart->timeline, tg_timeline_chart_get_whole (chart))
      && !has_landmark (chart->timeline, chart->range))
    return y;
  tg_canvas_draw_text (self->canvas, _ ("Study milestones"), TG_INK_DIM, 6, rows.y + height / 2, 0,
                       chart->plot.x - 14);

  const TgLandmark *at = &g_array_index (landmarks, TgLandmark, 0);
  const TgLandmark *end = at + landmarks->len;
  while (at < end && at->time < chart->range.from)
    at++;
  while (end > at && end[-1].time >= chart->range.to)
    end--;
  while (at < end)
    {
      const TgLandmark *first = at;
      double next;

      do
        {
          tg_canvas_draw_shape (self->canvas, TG_SHAPE_DIAMOND, inks[at->kind],
                                get_landmark_x (self, at), rows.y + height / 2, 7);
          at++;
          next = at < end ? tg_timeline_chart_get_x (chart, at->time) - REACH : self->canvas->width;
        }
      while (at < end && next < tg_timeline_chart_get_x (chart, at[-1].time) + REACH);
      label_landmarks (self, &rows,
                       (TgSpot){ TG_SPOT_LANDMARK, .row = first->row, .landmark = first,
                                 .n_landmarks = (guint) (at - first) },
                       next);
    }
  return rows.y + height + 4;
}
