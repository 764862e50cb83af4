/* An event with no site is placed in UTC. */
#include "store/tg-week.h"

#include "core/tg-i18n.h"
#include "core/tg-parallel.h"
#include "store/tg-store-private.h"

static guint
find_hour (const TgTrail *self, TgRow row)
{
  const TgEvents *events = &self->contents->events;
  const TgCode site = tg_events_get_code (events, row, TG_COLUMN_SITE);
  TgTime local;

  if (events->times[row] == TG_TIME_NONE || (site != TG_CODE_NULL && self->zones[site] == NULL)
      || (tg_events_get_flags (events, row) & (TG_FLAG_ZONE_ASSUMED | TG_FLAG_DATE_ONLY)) != 0)
    return TG_HOURS_PER_WEEK;
  local = tg_trail_get_local_time (self, row);
  return (guint) (tg_day_get_weekday (tg_time_get_day (local)) * 24
                  + (local - tg_time_get_day (local) * G_TIME_SPAN_DAY) / G_TIME_SPAN_HOUR);
}

typedef struct
{
  const TgTrail *trail;
  TgVector *hours;
} Week;

static void
find_hours (guint begin, guint end, guint worker, gpointer data)
{
  const Week *self = data;

  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint32 hours[TG_BLOCK_ROWS];

      for (guint i = 0; i < length; i++)
        hours[i] = find_hour (self->trail, begin + i);
      tg_vector_write_range (self->hours, begin, length, hours);
    }
}

const TgVector *
tg_trail_get_week_hours (const TgTrail *self)
{
  TgVector **hours = (TgVector **) &self->week_hours;

  if (g_once_init_enter (hours))
    {
      TgVector *made = g_new0 (TgVector, 1);

      tg_vector_init (made, tg_trail_get_n_rows (self), TG_HOURS_PER_WEEK);
      tg_parallel_for (made->length, TG_ROWS_PER_SHARE, find_hours, &(Week){ self, made });
      tg_array_release (self->contents->events.times);
      tg_array_spill_if_huge (made->data);
      g_once_init_leave (hours, made);
    }
  return *hours;
}

const char *
tg_week_hour_get_weekday (guint hour)
{
  static const char *const days[] = { N_ ("Monday"),   N_ ("Tuesday"), N_ ("Wednesday"),
                                      N_ ("Thursday"), N_ ("Friday"),  N_ ("Saturday"),
                                      N_ ("Sunday") };

  return hour < TG_HOURS_PER_WEEK ? days[hour / 24] : NULL;
}

const char *
tg_week_hour_get_hour (guint hour)
{
  static const char hours[24][3] = { "00", "01", "02", "03", "04", "05", "06", "07",
                                     "08", "09", "10", "11", "12", "13", "14", "15",
                                     "16", "17", "18", "19", "20", "21", "22", "23" };

  return hour < TG_HOURS_PER_WEEK ? hours[hour % 24] : NULL;
}
