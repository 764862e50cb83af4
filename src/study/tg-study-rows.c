/* The rows of each type of event, and each row's day at its site. */
#include "core/tg-parallel.h"
#include "store/tg-event-day.h"
#include "study/tg-study-private.h"

/* How many shares pass before the times that they read are handed back. */
#define SHARES_PER_RELEASE 32

/* What one share holds, and then where it is to put each. */
typedef struct
{
  guint of_type[TG_N_EVENT_TYPES];
  guint values, changes;
} Places;

typedef struct
{
  TgStudy *study;
  Places *places; /* By share. */
  TgRow *values, *changes;
} Sorting;

static void
count_share (guint begin, guint end, guint worker, gpointer data)
{
  const Sorting *self = data;
  Places *counts = &self->places[begin / TG_ROWS_PER_SHARE];

  /* Four tallies, so that no row waits for the count of the one before. */
  guint tallies[4][TG_N_EVENT_TYPES] = { 0 };

  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint32 types[TG_BLOCK_ROWS];

      tg_vector_read_range (&self->study->events->types, begin, length, types);
      for (guint i = 0; i < length; i++)
        tallies[i % 4][types[i]]++;
    }
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    {
      const guint count = tallies[0][type] + tallies[1][type] + tallies[2][type] + tallies[3][type];

      counts->of_type[type] = type != TG_EVENT_ITEM_VALUE_ENTERED ? count : 0;
      counts->values += tg_event_type_is_value (type) ? count : 0;
      counts->changes += tg_event_type_is_change (type) ? count : 0;
    }
}

static void
sort_share (guint begin, guint end, guint worker, gpointer data)
{
  const Sorting *self = data;
  Places next = self->places[begin / TG_ROWS_PER_SHARE];
  TgRow *by_type = self->study->index->by_type;

  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint32 types[TG_BLOCK_ROWS], values[TG_BLOCK_ROWS], others[TG_BLOCK_ROWS];
      guint n_values = 0, n_others = 0;

      tg_vector_read_range (&self->study->events->types, begin, length, types);
      for (guint i = 0; i < length; i++)
        {
          values[n_values] = others[n_others] = begin + i;
          n_values += tg_event_type_is_value (types[i]);
          n_others += types[i] != TG_EVENT_ITEM_VALUE_ENTERED;
        }
      memcpy (self->values + next.values, values, n_values * sizeof *values);
      next.values += n_values;
      for (guint i = 0; i < n_others; i++)
        {
          const TgEventType type = types[others[i] - begin];

          by_type[next.of_type[type]++] = others[i];
          if (tg_event_type_is_change (type))
            self->changes[next.changes++] = others[i];
        }
    }
}

/* Turns a share's count into its first place, and moves @end on. */
static void
allot (guint *count, guint *end)
{
  *end += *count;
  *count = *end - *count;
}

static void
sort_by_type (TgStudy *self)
{
  const guint n_shares = self->events->n_rows / TG_ROWS_PER_SHARE + 1;
  g_autofree Places *places = g_new0 (Places, n_shares);
  guint *starts = self->index->type_starts;
  Sorting sorting = { .study = self, .places = places };
  guint n_values = 0, n_changes = 0;

  tg_parallel_for (self->events->n_rows, TG_ROWS_PER_SHARE, count_share, &sorting);
  for (guint type = 0; type < TG_N_EVENT_TYPES; type++)
    {
      starts[type + 1] = starts[type];
      for (guint share = 0; share < n_shares; share++)
        allot (&places[share].of_type[type], &starts[type + 1]);
    }
  for (guint share = 0; share < n_shares; share++)
    {
      allot (&places[share].values, &n_values);
      allot (&places[share].changes, &n_changes);
    }

  self->index->by_type = tg_array_new (TgRow, starts[TG_N_EVENT_TYPES] + 1);
  sorting.values = tg_array_new (TgRow, n_values + 1);
  sorting.changes = tg_array_new (TgRow, n_changes + 1);
  tg_parallel_for (self->events->n_rows, TG_ROWS_PER_SHARE, sort_share, &sorting);
  self->values = (TgRows){ sorting.values, sorting.values + n_values };
  self->changes = (TgRows){ sorting.changes, sorting.changes + n_changes };
}

static guint32
find_shift (const TgStudy *self, TgRow row)
{
  const int days = tg_trail_get_event_day (self->trail, row) - tg_days_get (&self->utc_days, row);

  return days < 0 ? 2 : days > 0;
}

static void
shift_share (guint begin, guint end, guint worker, gpointer data)
{
  TgStudy *self = data;

  if ((begin / TG_ROWS_PER_SHARE + 1) % SHARES_PER_RELEASE == 0)
    tg_array_release (self->events->times);
  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint32 shifts[TG_BLOCK_ROWS];

      for (guint i = 0; i < length; i++)
        shifts[i] = find_shift (self, begin + i);
      tg_vector_write_range (&self->day_shifts, begin, length, shifts);
    }
}

gboolean
tg_study_has_zones (const TgStudy *self)
{
  for (TgCode site = 0; site < tg_study_count_codes (self, TG_COLUMN_SITE); site++)
    if (tg_trail_get_site_zone (self->trail, site) != NULL)
      return TRUE;
  return FALSE;
}

void
tg_study_index_rows (TgStudy *self)
{
  tg_days_init (&self->utc_days, self->events);
  self->n_dated = tg_events_find_time (self->events, TG_TIME_NONE);
  self->now = self->n_dated > 0 ? self->events->times[self->n_dated - 1] : TG_TIME_NONE;
  if (tg_study_has_zones (self) || self->events->flags.largest >= TG_FLAG_DATE_ONLY)
    {
      tg_vector_init (&self->day_shifts, self->n_dated, 2);
      tg_parallel_for (self->n_dated, TG_ROWS_PER_SHARE, shift_share, self);
    }
  sort_by_type (self);
}

static guint
count_entries (const TgStudy *self)
{
  return tg_rows_count (self->values) - tg_rows_count (self->changes);
}

static TgRows
get_entries (const TgStudy *self)
{
  if (g_once_init_enter (&self->index->entries))
    {
      TgRow *entries = tg_array_new (TgRow, count_entries (self) + 1);
      TgRow *end = entries;

      TG_FOR_EACH_ROW (row, self->values)
        if (tg_events_get_type (self->events, row) == TG_EVENT_ITEM_VALUE_ENTERED)
          *end++ = row;
      tg_array_spill_if_huge (entries);
      g_once_init_leave (&self->index->entries, entries);
    }
  return (TgRows){ self->index->entries, self->index->entries + count_entries (self) };
}

gboolean
tg_study_has (const TgStudy *self, TgEventType type)
{
  return (type == TG_EVENT_ITEM_VALUE_ENTERED ? count_entries (self)
                                              : tg_rows_count (tg_study_get_rows (self, type)))
         > 0;
}

TgRows
tg_study_get_rows (const TgStudy *self, TgEventType type)
{
  if (type == TG_EVENT_ITEM_VALUE_ENTERED)
    return get_entries (self);
  return (TgRows){ self->index->by_type + self->index->type_starts[type],
                   self->index->by_type + self->index->type_starts[type + 1] };
}

TgList *
tg_study_dup_rows (const TgStudy *self, const TgEventType *types, gsize n_types)
{
  g_autofree TgRows *left = g_new (TgRows, n_types);
  TgList *rows = tg_list_new ();

  for (gsize i = 0; i < n_types; i++)
    left[i] = tg_study_get_rows (self, types[i]);
  for (;;)
    {
      TgRows *oldest = NULL;

      for (TgRows *own = left; own < left + n_types; own++)
        if (own->begin < own->end && (oldest == NULL || *own->begin < *oldest->begin))
          oldest = own;
      if (oldest == NULL)
        return rows;
      tg_list_add (rows, TgRow, *oldest->begin++);
    }
}
