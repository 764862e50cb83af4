/* Weeks begin on Monday. */
#include "report/charts/tg-periods.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *heading, *rate;
  GTimeSpan span;
  int months;       /* If not 0, periods follow the calendar and the span is only typical. */
  int label_length; /* Of "2024-03-25 14:00". */
} units[] = {
  { N_ ("Hour (UTC)"), N_ ("per hour (UTC)"), G_TIME_SPAN_HOUR, 0, 16 },
  { N_ ("Day (UTC)"), N_ ("per day (UTC)"), G_TIME_SPAN_DAY, 0, 10 },
  { N_ ("Week (UTC)"), N_ ("per week (UTC)"), 7 * G_TIME_SPAN_DAY, 0, 10 },
  { N_ ("Month (UTC)"), N_ ("per month (UTC)"), 30 * G_TIME_SPAN_DAY, 1, 7 },
  { N_ ("Year (UTC)"), N_ ("per year (UTC)"), 365 * G_TIME_SPAN_DAY, 12, 4 },
};

TgTimeUnit
tg_time_unit_choose (TgTimeUnit shortest, TgTime first, TgTime last, guint most)
{
  TgTimeUnit unit = shortest;

  while (unit < TG_UNIT_YEAR && (last - first) / units[unit].span > most)
    unit++;
  return unit;
}

const char *
tg_time_unit_get_heading (TgTimeUnit unit)
{
  return _ (units[unit].heading);
}

const char *
tg_time_unit_get_rate (TgTimeUnit unit)
{
  return _ (units[unit].rate);
}

/* The start of the period that is @steps after the one holding @time. */
static TgTime
get_start (TgTimeUnit unit, TgTime time, int steps)
{
  const TgTime a_monday = 4 * G_TIME_SPAN_DAY;
  const TgDate date = tg_day_to_date (tg_time_get_day (time));
  const GTimeSpan span = units[unit].span;
  const int months = units[unit].months;
  int month;

  if (months == 0)
    return time - ((time - a_monday) % span + span) % span + steps * span;
  month = ((date.year * 12 + date.month - 1) / months + steps) * months;
  return tg_day_from_date ((TgDate){ month / 12, month % 12 + 1, 1 }) * G_TIME_SPAN_DAY;
}

void
tg_plot_add_periods (TgPlot *plot, TgTimeUnit unit, TgTime first, TgTime last)
{
  g_autoptr (GString) label = g_string_new (NULL);

  for (TgTime start = get_start (unit, first, 0); start <= last; start = get_start (unit, start, 1))
    {
      TgCategory *category;

      tg_time_append_display (g_string_truncate (label, 0), start, NULL);
      category = tg_plot_add_category (
          plot, g_string_truncate (label, (gsize) units[unit].label_length)->str);
      category->from = start;
      category->to = get_start (unit, start, 1) - 1;
    }
}
