/* Cuts time at round moments, so that bars keep their place while the view pans. */
#include "analysis/timeline/tg-time-step.h"

#include "core/tg-i18n.h"

#define SECOND G_TIME_SPAN_SECOND
#define MINUTE G_TIME_SPAN_MINUTE
#define HOUR G_TIME_SPAN_HOUR
#define DAY G_TIME_SPAN_DAY
#define MONTHS(n) (n) * (DAY * 365 / 12), (n)

/* 1970-01-05 was a Monday. */
#define FIRST_MONDAY (4 * DAY)

static const TgTimeStep steps[] = {
  { SECOND / 100, 0, N_ ("10 ms") },
  { SECOND / 20, 0, N_ ("50 ms") },
  { SECOND / 10, 0, N_ ("100 ms") },
  { SECOND / 4, 0, N_ ("250 ms") },
  { SECOND, 0, N_ ("second") },
  { 2 * SECOND, 0, N_ ("2 seconds") },
  { 5 * SECOND, 0, N_ ("5 seconds") },
  { 10 * SECOND, 0, N_ ("10 seconds") },
  { 30 * SECOND, 0, N_ ("30 seconds") },
  { MINUTE, 0, N_ ("minute") },
  { 2 * MINUTE, 0, N_ ("2 minutes") },
  { 5 * MINUTE, 0, N_ ("5 minutes") },
  { 10 * MINUTE, 0, N_ ("10 minutes") },
  { 30 * MINUTE, 0, N_ ("30 minutes") },
  { HOUR, 0, N_ ("hour") },
  { 3 * HOUR, 0, N_ ("3 hours") },
  { 6 * HOUR, 0, N_ ("6 hours") },
  { 12 * HOUR, 0, N_ ("12 hours") },
  { DAY, 0, N_ ("day") },
  { 2 * DAY, 0, N_ ("2 days") },
  { 7 * DAY, 0, N_ ("week") },
  { 14 * DAY, 0, N_ ("2 weeks") },
  { MONTHS (1), N_ ("month") },
  { MONTHS (2), N_ ("2 months") },
  { MONTHS (3), N_ ("quarter") },
  { MONTHS (6), N_ ("6 months") },
  { MONTHS (12), N_ ("year") },
  { MONTHS (24), N_ ("2 years") },
  { MONTHS (60), N_ ("5 years") },
  { MONTHS (120), N_ ("10 years") },
  { MONTHS (300), N_ ("25 years") },
  { MONTHS (1200), N_ ("100 years") },
  { MONTHS (3000), N_ ("250 years") },
  { MONTHS (12000), N_ ("1,000 years") },
};

const TgTimeStep *
tg_time_step_find (double length)
{
  gsize i = 0;

  while (i + 1 < G_N_ELEMENTS (steps) && (double) steps[i].length < length)
    i++;
  return &steps[i];
}

const char *
tg_time_step_get_label (const TgTimeStep *self)
{
  return _ (self->label);
}

static gint64
round_down (gint64 value, gint64 unit)
{
  return value - (value % unit + unit) % unit;
}

static TgTime
get_month_start (gint64 month)
{
  const gint64 january = round_down (month, 12);

  return tg_day_from_date ((TgDate){ (int) (january / 12), (int) (month - january) + 1, 1 }) * DAY;
}

GArray *
tg_time_step_cut (const TgTimeStep *self, TgTimeRange range)
{
  const TgDate date = tg_day_to_date (tg_time_get_day (range.from));
  const gint64 stride = self->months > 0 ? self->months : self->length;
  gint64 at = self->months > 0 ? round_down ((gint64) date.year * 12 + date.month - 1, stride)
                               : round_down (range.from - FIRST_MONDAY, stride) + FIRST_MONDAY;
  GArray *edges = g_array_new (FALSE, FALSE, sizeof (TgTime));

  for (TgTime edge = G_MININT64; edge < range.to; at += stride)
    {
      edge = self->months > 0 ? get_month_start (at) : at;
      g_array_append_val (edges, edge);
    }
  return edges;
}

void
tg_time_range_append (GString *out, TgTimeRange range)
{
  const gboolean is_whole_days = range.from % DAY == 0 && range.to % DAY == 0;
  g_autoptr (GString) first = g_string_new (NULL);
  g_autoptr (GString) last = g_string_new (NULL);

  if (is_whole_days)
    {
      tg_day_append (first, tg_time_get_day (range.from));
      tg_day_append (last, tg_time_get_day (range.to - 1));
    }
  else
    {
      tg_time_append_display (first, round_down (range.from, SECOND), NULL);
      tg_time_append_display (last, round_down (range.to - 1, SECOND), NULL);
    }
  if (g_string_equal (first, last))
    g_string_append (out, first->str);
  else
    g_string_append_printf (out, _ ("%s to %s"), first->str, last->str);
}
