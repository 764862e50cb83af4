/* The day in UTC of every row. Rows are in time order, so this takes a few numbers a day and stays
 * in the processor's cache, where the column of times would not. */
#pragma once

#include "store/tg-trail.h"

typedef struct
{
  TgDay day; /* G_MAXINT32 for the undated rows. */
  TgRow end; /* Its rows begin where those of the one before end. */
} TgDayRun;

typedef struct
{
  TgDayRun *runs; /* The days that have events, and always last the undated rows. */
  guint n_dated_runs;
  guint32 *block_runs; /* For each block of rows, the run of its first. */
  guint block_bits;
} TgDays;

void tg_days_init (TgDays *self, const TgEvents *events);
void tg_days_clear (TgDays *self);

static inline TgDay
tg_days_get (const TgDays *self, TgRow row)
{
  const TgDayRun *run = &self->runs[self->block_runs[row >> self->block_bits]];

  while (row >= run->end)
    run++;
  return run->day;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgDays, tg_days_clear)
