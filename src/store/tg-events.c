/* The raw columns: copying some rows, and merging new ones in by time. */
#include "core/tg-list.h"
#include "core/tg-parallel.h"
#include "store/tg-sort.h"
#include "store/tg-store-private.h"

TgOrigins *
tg_origins_new (const TgOrigins *earlier)
{
  TgOrigins *self = g_atomic_rc_box_new0 (TgOrigins);

  for (guint part = 0; part < TG_N_ORIGIN_PARTS; part++)
    self->parts[part] = earlier != NULL ? tg_series_copy (earlier->parts[part]) : tg_series_new ();
  return self;
}

static void
clear_origins (gpointer data)
{
  for (guint part = 0; part < TG_N_ORIGIN_PARTS; part++)
    tg_series_free (((TgOrigins *) data)->parts[part]);
}

guint64
tg_events_get_origin (const TgEvents *events, TgRow row, TgOriginPart part)
{
  if (part != TG_ORIGIN_SEQUENCE && (tg_events_get_flags (events, row) & TG_FLAG_MASKED) != 0)
    return 0;
  return tg_series_get (events->origins->parts[part],
                        (guint) tg_vector_get (&events->arrivals, row));
}

/* Records that each begin after the end of the one before share nothing. */
static gboolean
follow_one_another (const TgOrigins *origins, guint first, guint last)
{
  for (guint64 arrival = first, end = 0; arrival <= last; arrival++)
    {
      const guint64 offset = tg_series_get (origins->parts[TG_ORIGIN_OFFSET], (guint) arrival);
      const guint64 length = tg_series_get (origins->parts[TG_ORIGIN_LENGTH], (guint) arrival);

      if (offset < end || length == 0)
        return FALSE;
      end = offset + length;
    }
  return TRUE;
}

gboolean *
tg_trail_find_shared_records (const TgTrail *self)
{
  const TgEvents *events = tg_trail_get_events (self);
  const guint n_sources = tg_trail_get_n_sources (self);
  g_autofree guint *firsts = g_new (guint, n_sources + 1), *lasts = g_new0 (guint, n_sources + 1);
  gboolean *shares = g_new (gboolean, n_sources + 1);

  memset (firsts, 0xff, n_sources * sizeof *firsts);
  for (TgRow row = 0; row < events->n_rows; row++)
    {
      const guint64 source = tg_vector_get (&events->sources, row);
      const guint arrival = (guint) tg_vector_get (&events->arrivals, row);

      firsts[source] = MIN (firsts[source], arrival);
      lasts[source] = MAX (lasts[source], arrival);
    }
  for (guint source = 0; source < n_sources; source++)
    shares[source] = !follow_one_another (events->origins, firsts[source], lasts[source]);
  return shares;
}

TgRow
tg_events_find_time (const TgEvents *events, TgTime time)
{
  TgRow low = 0, high = events->n_rows;

  while (low < high)
    {
      const TgRow middle = low + (high - low) / 2;

      if (events->times[middle] < time)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

TgVector *
tg_events_get_vector (const TgEvents *events, guint index)
{
  const TgVector *const others[] = { &events->types, &events->flags, &events->sources,
                                     &events->arrivals };

  G_STATIC_ASSERT (TG_N_TEXT_COLUMNS + G_N_ELEMENTS (others) == TG_N_VECTORS);
  return (TgVector *) (index < TG_N_TEXT_COLUMNS ? &events->codes[index]
                                                 : others[index - TG_N_TEXT_COLUMNS]);
}

void
tg_events_clear (TgEvents *self)
{
  tg_array_unref (self->times);
  tg_array_unref (self->ids);
  for (guint i = 0; i < TG_N_VECTORS; i++)
    tg_vector_clear (tg_events_get_vector (self, i));
  if (self->origins != NULL)
    g_atomic_rc_box_release_full (self->origins, clear_origins);
  *self = (TgEvents){ 0 };
}

/* The copy begins with @n_kept events of @first. Its @rows count those of @first and then those of
 * @second. */
typedef struct
{
  const TgEvents *first;
  TgEvents *second;
  guint n_kept;
  const TgRow *rows;
  TgEvents *copy;
} Gathering;

static void
gather_times (guint begin, guint end, guint worker, gpointer data)
{
  const Gathering *self = data;
  const guint boundary = self->first->n_rows;
  TgTime *times = self->copy->times + self->n_kept;

  for (guint i = begin; i < end; i++)
    times[i] = self->rows[i] < boundary ? self->first->times[self->rows[i]]
                                        : self->second->times[self->rows[i] - boundary];
}

static void
gather_ids (guint begin, guint end, guint worker, gpointer data)
{
  const Gathering *self = data;
  const guint boundary = self->first->n_rows;
  TgEventId *ids = self->copy->ids + self->n_kept;

  for (guint i = begin; i < end; i++)
    ids[i] = self->rows[i] < boundary ? self->first->ids[self->rows[i]]
                                      : self->second->ids[self->rows[i] - boundary];
}

/* Once a column is copied, what it came from is freed or handed back, and the copy may spill. */
static void
finish_column (gconstpointer first, gpointer second_pointer, gconstpointer copy)
{
  tg_array_release (first);
  tg_array_clear (second_pointer);
  tg_array_spill (copy);
}

static void
gather (Gathering *self, guint n_rows)
{
  self->copy->n_rows = self->n_kept + n_rows;
  self->copy->times = tg_array_new_continuing (self->first->times, self->n_kept * sizeof (TgTime),
                                               self->copy->n_rows * sizeof (TgTime));
  tg_parallel_for (n_rows, TG_ROWS_PER_SHARE, gather_times, self);
  finish_column (self->first->times, &self->second->times, self->copy->times);
  self->copy->ids = tg_array_new_continuing (self->first->ids, self->n_kept * sizeof (TgEventId),
                                             self->copy->n_rows * sizeof (TgEventId));
  tg_parallel_for (n_rows, TG_ROWS_PER_SHARE, gather_ids, self);
  finish_column (self->first->ids, &self->second->ids, self->copy->ids);
  for (guint i = 0; i < TG_N_VECTORS; i++)
    {
      const TgVector *first = tg_events_get_vector (self->first, i);
      TgVector *second = tg_events_get_vector (self->second, i);

      tg_vector_gather (first, second->length > 0 ? second : NULL, self->n_kept, self->rows, n_rows,
                        tg_events_get_vector (self->copy, i));
      finish_column (first->data, &second->data, NULL);
      tg_array_spill_if_huge (tg_events_get_vector (self->copy, i)->data);
    }
}

static void
hand_back (gconstpointer shared, gconstpointer own)
{
  tg_array_release (shared);
  tg_array_spill (own);
  tg_array_release (own);
}

/* Shares every column, and copies one only when a row that has moved differs in it. */
static void
rearrange (const TgEvents *all, const TgRow *rows, TgEvents *kept)
{
  g_autoptr (TgList) moved = tg_list_new ();

  for (TgRow row = 0; row < all->n_rows; row++)
    if (rows[row] != row)
      tg_list_add (moved, TgRow, row);
  *kept = *all;
  tg_array_ref (kept->times);
  tg_array_ref (kept->ids);
  TG_FOR_EACH (const TgRow, row, moved)
    {
      g_assert (all->times[rows[*row]] == all->times[*row]);
      kept->ids = tg_array_reserve (kept->ids, 0);
      kept->ids[*row] = all->ids[rows[*row]];
    }
  tg_array_release (all->times);
  hand_back (all->ids, kept->ids);
  for (guint i = 0; i < TG_N_VECTORS; i++)
    {
      const TgVector *shared = tg_events_get_vector (all, i);
      TgVector *own = tg_events_get_vector (kept, i);

      tg_array_ref (own->data);
      own->n_shared = own->length;
      TG_FOR_EACH (const TgRow, row, moved)
        tg_vector_set (own, *row, tg_vector_get (shared, rows[*row]));
      hand_back (shared->data, own->data);
    }
}

void
tg_events_gather (const TgEvents *all, const TgRow *rows, guint n_rows, TgEvents *kept)
{
  guint n_kept = 0;

  while (n_rows < all->n_rows && n_kept < n_rows && rows[n_kept] == n_kept)
    n_kept++;
  n_kept -= n_kept % TG_BLOCK_ROWS;
  if (n_rows == all->n_rows)
    rearrange (all, rows, kept);
  else
    gather (&(Gathering){ all, &(TgEvents){ 0 }, n_kept, rows + n_kept, kept }, n_rows - n_kept);
  kept->origins = g_atomic_rc_box_acquire (all->origins);
}

TgTimeScale
tg_time_scale_fit (const TgTime *times, guint length, GTimeSpan margin)
{
  TgTimeScale scale = { .first = TG_TIME_NONE, .in_seconds = TRUE };
  TgTime last = G_MININT64;

  for (guint i = 0; i < length; i++)
    if (times[i] != TG_TIME_NONE)
      {
        scale.first = MIN (scale.first, times[i] - margin);
        last = MAX (last, times[i] + margin);
        scale.in_seconds &= times[i] % G_TIME_SPAN_SECOND == 0;
      }
  scale.undated = scale.first != TG_TIME_NONE ? tg_time_scale_count (&scale, last) + 1 : 0;
  return scale;
}

typedef struct
{
  const TgEvents *events;
  TgTimeScale scale;
} Clock;

static void
read_times (const TgRow *rows, guint length, guint64 *keys, gconstpointer data)
{
  const Clock clock = *(const Clock *) data;

  for (guint i = 0; i < length; i++)
    keys[i] = tg_time_scale_count (&clock.scale, clock.events->times[rows[i]]);
}

static int
compare_ties (const TgEvents *first, TgRow a, const TgEvents *second, TgRow b)
{
  guint64 of_a = tg_events_get_order_group (first, a), of_b = tg_events_get_order_group (second, b);

  if (of_a == of_b)
    {
      of_a = tg_events_get_origin (first, a, TG_ORIGIN_SEQUENCE);
      of_b = tg_events_get_origin (second, b, TG_ORIGIN_SEQUENCE);
    }
  return (of_a > of_b) - (of_a < of_b);
}

static void
read_sequences (const TgRow *rows, guint length, guint64 *keys, gconstpointer events)
{
  for (guint i = 0; i < length; i++)
    keys[i] = tg_events_get_origin (events, rows[i], TG_ORIGIN_SEQUENCE);
}

static void
read_groups (const TgRow *rows, guint length, guint64 *keys, gconstpointer events)
{
  for (guint i = 0; i < length; i++)
    keys[i] = tg_events_get_order_group (events, rows[i]);
}

typedef struct
{
  const TgEvents *events;
  int is_unordered; /* Atomic. */
} Survey;

static void
survey_sequences (guint begin, guint end, guint worker, gpointer data)
{
  Survey *self = data;
  guint64 last_group = 0, last_sequence = 0;
  gboolean is_unordered = FALSE;

  for (TgRow row = MAX (begin, 1) - 1; row < end; row++)
    {
      const guint64 group = tg_events_get_order_group (self->events, row);
      const guint64 sequence = tg_events_get_origin (self->events, row, TG_ORIGIN_SEQUENCE);

      is_unordered |= group < last_group || (group == last_group && sequence < last_sequence);
      last_group = group;
      last_sequence = sequence;
    }
  if (is_unordered)
    g_atomic_int_set (&self->is_unordered, TRUE);
}

/* By time, then order group, then sequence: so sorted by those in reverse. Most sources come in
 * the order of the last two. */
static TgRow *
order_rows (const TgEvents *events)
{
  const Clock clock = { events, tg_time_scale_fit (events->times, events->n_rows, 0) };
  TgRow *rows = tg_rows_new_counting (events->n_rows);
  Survey survey = { .events = events };
  const guint64 all_bits = tg_series_get_bits (events->origins->parts[TG_ORIGIN_SEQUENCE]);

  tg_parallel_for (events->n_rows, TG_ROWS_PER_SHARE, survey_sequences, &survey);
  tg_arrays_release ();
  if (survey.is_unordered)
    {
      tg_sort_rows (rows, events->n_rows,
                    &(TgSortKeys){ read_sequences, events, tg_count_bits (all_bits) }, NULL);
      tg_sort_rows (rows, events->n_rows,
                    &(TgSortKeys){ read_groups, events, events->sources.width + 1 }, NULL);
      tg_arrays_release ();
    }
  tg_sort_rows (rows, events->n_rows,
                &(TgSortKeys){ read_times, &clock, tg_count_bits (clock.scale.undated) }, NULL);
  return rows;
}

/* From the row @old of @base on. */
static TgRow *
interleave (const TgEvents *base, TgRow old, const TgEvents *added, const TgRow *added_order)
{
  TgRow *rows = tg_array_new (TgRow, base->n_rows - old + added->n_rows + 1);
  TgRow *out = rows;

  for (const TgRow *new = added_order; new < added_order + added->n_rows; new ++)
    {
      const TgTime time = added->times[*new];

      while (old < base->n_rows
             && (base->times[old] < time
                 || (base->times[old] == time && compare_ties (base, old, added, *new) <= 0)))
        *out++ = old++;
      *out++ = base->n_rows + *new;
    }
  while (old < base->n_rows)
    *out++ = old++;
  return rows;
}

void
tg_events_merge (const TgEvents *base, TgEvents *added, TgEvents *merged)
{
  tg_auto_array TgRow *added_order = order_rows (added);
  const guint n_earlier =
      added->n_rows > 0 ? tg_events_find_time (base, added->times[*added_order]) : base->n_rows;
  const guint n_kept = n_earlier - n_earlier % TG_BLOCK_ROWS;
  tg_auto_array TgRow *interleaved =
      base->n_rows > 0 ? interleave (base, n_kept, added, added_order) : NULL;

  gather (
      &(Gathering){ base, added, n_kept, interleaved != NULL ? interleaved : added_order, merged },
      base->n_rows - n_kept + added->n_rows);
  merged->origins = g_steal_pointer (&added->origins);
  tg_events_clear (added);
}
