#include "store/tg-days.h"

#include "store/tg-sort.h"

/* So that few blocks hold the end of a day. */
#define BLOCKS_PER_DAY 16

void
tg_days_init (TgDays *self, const TgEvents *events)
{
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (TgDayRun));
  const TgRow n_dated = tg_events_find_time (events, TG_TIME_NONE);
  guint n_blocks;

  for (TgDayRun run = { 0, 0 }; run.end < n_dated;)
    {
      run.day = tg_time_get_day (events->times[run.end]);
      run.end =
          MAX (run.end + 1, tg_events_find_time (events, ((TgTime) run.day + 1) * G_TIME_SPAN_DAY));
      g_array_append_val (runs, run);
    }
  tg_array_release (events->times);
  self->n_dated_runs = runs->len;
  g_array_append_val (runs, ((TgDayRun){ G_MAXINT32, TG_ROW_NONE }));
  self->block_bits = tg_count_bits (events->n_rows / runs->len / BLOCKS_PER_DAY);
  self->runs = (gpointer) g_array_free (runs, FALSE);

  n_blocks = (events->n_rows >> self->block_bits) + 1;
  self->block_runs = g_new (guint32, n_blocks);
  for (guint block = 0, run = 0; block < n_blocks; block++)
    {
      while (block << self->block_bits >= self->runs[run].end)
        run++;
      self->block_runs[block] = run;
    }
}

void
tg_days_clear (TgDays *self)
{
  g_free (self->runs);
  g_free (self->block_runs);
}
