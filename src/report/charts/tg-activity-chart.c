#include "report/charts/tg-activity-chart.h"

#include "core/tg-i18n.h"

#include <math.h>

#define MOST_BARS 110
#define LEFT 58.0
#define RIGHT 12.0
#define TOP 34.0
#define BOTTOM 26.0
#define TICK_SPACING 110.0

/* One rare deletion must still show beside thousands of entries. */
#define THINNEST_SEGMENT 2.0

typedef enum
{
  ENTERED,
  CHANGED,
  DELETED,
  OTHER,
  N_SERIES
} Series;

static const struct
{
  const char *label;
  double red, green, blue;
} series[N_SERIES] = {
  { N_ ("Entered"), 0.21, 0.52, 0.89 },
  { N_ ("Changed"), 0.96, 0.62, 0.07 },
  { N_ ("Deleted"), 0.80, 0.11, 0.20 },
  { N_ ("Other"), 0.66, 0.68, 0.72 },
};

typedef struct
{
  const char *title;
  GTimeSpan span;
  int months;       /* If not 0, bars follow the calendar and the span is only typical. */
  int label_length; /* Of "2024-03-25 14:00". */
} Unit;

static const Unit units[] = {
  { N_ ("Events per hour (UTC)"), G_TIME_SPAN_HOUR, 0, 16 },
  { N_ ("Events per day (UTC)"), G_TIME_SPAN_DAY, 0, 10 },
  { N_ ("Events per week (UTC)"), 7 * G_TIME_SPAN_DAY, 0, 10 },
  { N_ ("Events per month (UTC)"), 30 * G_TIME_SPAN_DAY, 1, 7 },
  { N_ ("Events per year (UTC)"), 365 * G_TIME_SPAN_DAY, 12, 4 },
};

typedef struct
{
  TgTime start;
  guint counts[N_SERIES];
  guint total;
} Bar;

struct _TgActivityChart
{
  const Unit *unit;
  GArray *bars;
  guint tallest;
};

/* The start of the bar that is @steps after the one holding @time. */
static TgTime
get_bar_start (const Unit *unit, TgTime time, int steps)
{
  const TgTime a_monday = 4 * G_TIME_SPAN_DAY;
  const TgDate date = tg_day_to_date (tg_time_get_day (time));
  int month;

  if (unit->months == 0)
    return time - ((time - a_monday) % unit->span + unit->span) % unit->span + steps * unit->span;
  month = ((date.year * 12 + date.month - 1) / unit->months + steps) * unit->months;
  return tg_day_from_date ((TgDate){ month / 12, month % 12 + 1, 1 }) * G_TIME_SPAN_DAY;
}

static Series
get_series (TgEventType type)
{
  if (type == TG_EVENT_ITEM_VALUE_DELETED || type == TG_EVENT_RECORD_DELETED)
    return DELETED;
  return type == TG_EVENT_ITEM_VALUE_ENTERED    ? ENTERED
         : type == TG_EVENT_ITEM_VALUE_MODIFIED ? CHANGED
                                                : OTHER;
}

TgActivityChart *
tg_activity_chart_new (const TgTrail *trail, const GArray *rows)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgRow *row = (const TgRow *) (gconstpointer) rows->data;
  TgActivityChart *self = g_new0 (TgActivityChart, 1);
  guint n_dated = rows->len;

  while (n_dated > 0 && events->times[row[n_dated - 1]] == TG_TIME_NONE)
    n_dated--;
  self->bars = g_array_new (FALSE, TRUE, sizeof (Bar));
  self->unit = units;
  if (n_dated == 0)
    return self;

  while (self->unit < units + G_N_ELEMENTS (units) - 1
         && (events->times[row[n_dated - 1]] - events->times[row[0]]) / self->unit->span
                > MOST_BARS)
    self->unit++;
  for (guint i = 0; i < n_dated;)
    {
      Bar bar = { .start =
                      get_bar_start (self->unit, events->times[row[0]], (int) self->bars->len) };
      const TgTime end = get_bar_start (self->unit, bar.start, 1);

      for (; i < n_dated && events->times[row[i]] < end; i++, bar.total++)
        bar.counts[get_series (tg_events_get_type (events, row[i]))]++;
      self->tallest = MAX (self->tallest, bar.total);
      g_array_append_val (self->bars, bar);
    }
  return self;
}

void
tg_activity_chart_free (TgActivityChart *self)
{
  g_array_unref (self->bars);
  g_free (self);
}

/* @align is the share of the text that lies left of @x. Returns its width. */
static double
show_text (cairo_t *cr, PangoLayout *layout, const char *text, double x, double middle,
           double align)
{
  int width;
  int height;

  pango_layout_set_text (layout, text, -1);
  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_move_to (cr, round (x - width * align), round (middle - height / 2.0));
  pango_cairo_show_layout (cr, layout);
  return width;
}

static void
fill_faintly (cairo_t *cr, double x, double y, double width, double height)
{
  cairo_save (cr);
  cairo_rectangle (cr, x, y, width, height);
  cairo_clip (cr);
  cairo_paint_with_alpha (cr, 0.12);
  cairo_restore (cr);
}

static void
fill_series (cairo_t *cr, Series which, double x, double y, double width, double height)
{
  cairo_save (cr);
  cairo_set_source_rgb (cr, series[which].red, series[which].green, series[which].blue);
  cairo_rectangle (cr, x, y, width, height);
  cairo_fill (cr);
  cairo_restore (cr);
}

/* Returns the count at the top of the axis. */
static double
draw_scale (const TgActivityChart *self, cairo_t *cr, PangoLayout *layout, double width,
            double height)
{
  const double rough = MAX (1.0, self->tallest / 4.0);
  const double power = pow (10, floor (log10 (rough)));
  const double step = power
                      * (rough / power > 5   ? 10
                         : rough / power > 2 ? 5
                         : rough / power > 1 ? 2
                                             : 1);
  const int n_steps = (int) ceil (self->tallest / step);
  double legend_x = width - RIGHT;

  for (int i = 0; i <= n_steps; i++)
    {
      const double y = round (height - BOTTOM - (height - TOP - BOTTOM) * i / n_steps);
      g_autofree char *count = tg_text_format_count ((guint64) (step * i));

      fill_faintly (cr, LEFT, y, width - LEFT - RIGHT, 1);
      show_text (cr, layout, count, LEFT - 8, y, 1);
    }

  show_text (cr, layout, _ (self->unit->title), LEFT, 10, 0);
  for (Series which = N_SERIES; which-- > 0;)
    {
      legend_x -= show_text (cr, layout, _ (series[which].label), legend_x, 10, 1) + 15;
      fill_series (cr, which, legend_x, 5, 10, 10);
      legend_x -= 16;
    }
  return step * n_steps;
}

static char *
name_bar (const TgActivityChart *self, int bar)
{
  GString *name = g_string_new (NULL);

  tg_time_append_display (name, g_array_index (self->bars, Bar, bar).start, NULL);
  return g_string_free (g_string_truncate (name, (gsize) self->unit->label_length), FALSE);
}

void
tg_activity_chart_draw (const TgActivityChart *self, cairo_t *cr, PangoLayout *layout, double width,
                        double height, int marked)
{
  const double slot = (width - LEFT - RIGHT) / MAX (1, self->bars->len);
  const int bars_per_tick = (int) ceil (TICK_SPACING / MAX (slot, 0.01));
  const double bar_width = MIN (slot * 0.8, 64);
  double scale;

  if (self->bars->len == 0)
    {
      show_text (cr, layout, _ ("No dated events are in scope."), width / 2, height / 2, 0.5);
      return;
    }

  scale = (height - TOP - BOTTOM) / draw_scale (self, cr, layout, width, height);
  for (int i = 0; i < (int) self->bars->len; i++)
    {
      const Bar *bar = &g_array_index (self->bars, Bar, i);
      const double middle = LEFT + slot * (i + 0.5);
      double y = height - BOTTOM;

      if (i == marked)
        fill_faintly (cr, middle - slot / 2, TOP, slot, y - TOP);
      for (Series which = 0; which < N_SERIES; which++)
        if (bar->counts[which] > 0)
          {
            const double segment = MAX (THINNEST_SEGMENT, bar->counts[which] * scale);

            y -= segment;
            fill_series (cr, which, middle - bar_width / 2, y, bar_width, segment);
          }
      if (i % bars_per_tick == 0 && middle + TICK_SPACING / 3 < width)
        {
          g_autofree char *name = name_bar (self, i);

          fill_faintly (cr, round (middle), height - BOTTOM, 1, 5);
          show_text (cr, layout, name, middle, height - 11, 0.5);
        }
    }
}

int
tg_activity_chart_get_n_bars (const TgActivityChart *self)
{
  return (int) self->bars->len;
}

int
tg_activity_chart_find_bar (const TgActivityChart *self, double width, double x)
{
  if (self->bars->len == 0 || x < LEFT || x >= width - RIGHT)
    return -1;
  return (int) ((x - LEFT) / (width - LEFT - RIGHT) * self->bars->len);
}

void
tg_activity_chart_get_period (const TgActivityChart *self, int bar, TgTime *from, TgTime *to)
{
  *from = g_array_index (self->bars, Bar, bar).start;
  *to = get_bar_start (self->unit, *from, 1) - 1;
}

char *
tg_activity_chart_describe_bar (const TgActivityChart *self, int bar)
{
  g_autofree char *name = name_bar (self, bar);
  GString *text = g_string_new (name);

  for (Series which = 0; which < N_SERIES; which++)
    {
      g_autofree char *count =
          tg_text_format_count (g_array_index (self->bars, Bar, bar).counts[which]);

      g_string_append_printf (text, "\n%s: %s", _ (series[which].label), count);
    }
  return g_string_free (text, FALSE);
}
