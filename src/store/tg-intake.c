/* Rows here count the base's events, then the repeats that it dropped, and then the new events. So
 * a record is known again just as it would be if all the files were read at once. */
#include "store/tg-intake.h"

#include "core/tg-parallel.h"

/* A slot is a cache miss, so it is asked for this many ids ahead. */
#define LOOK_AHEAD 32

/* How often the present source has held one record. */
typedef struct
{
  TgEventId first;
  guint64 count;
} Repeat;

struct _TgIntake
{
  const TgContents *base;
  TgDictionary *const *dictionaries;
  guint n_earlier;
  TgEvents added;
  guint capacity; /* Of its times and ids. */

  /* Rows by id. A slot has the row plus one under the mask and more of the id above; 0 is free. */
  guint32 *slots;
  guint32 slot_mask;

  TgSource *source;
  guint source_index;
  TgRow first_row; /* Of the present source. */
  TgTimeDoubts doubts;
  TgColumnSet filled;
  GArray *is_claimed; /* guint64 bits: the earlier rows that the present source has repeated. */
  GArray *claimed_words;
  GHashTable *repeats;
};

TgIntake *
tg_intake_new (const TgContents *base, TgDictionary *const *dictionaries)
{
  static const TgContents none;
  TgIntake *self = g_new0 (TgIntake, 1);

  self->base = base != NULL ? base : &none;
  self->dictionaries = dictionaries;
  self->n_earlier = self->base->events.n_rows + self->base->n_repeats;
  self->added.origins = tg_origins_new (self->base->events.origins);
  self->is_claimed = g_array_new (FALSE, TRUE, sizeof (guint64));
  self->claimed_words = g_array_new (FALSE, FALSE, sizeof (guint));
  self->repeats = g_hash_table_new_full (tg_event_id_hash, tg_event_id_equal, g_free, NULL);
  return self;
}

void
tg_intake_free (TgIntake *self)
{
  tg_events_clear (&self->added);
  g_array_unref (self->is_claimed);
  g_array_unref (self->claimed_words);
  g_hash_table_unref (self->repeats);
  tg_array_unref (self->slots);
  g_free (self);
}

static inline guint
count_rows (const TgIntake *self)
{
  return self->n_earlier + self->added.n_rows;
}

void
tg_intake_begin_source (TgIntake *self, TgSource *source, guint index)
{
  self->source = source;
  self->source_index = index;
  self->first_row = count_rows (self);
  self->doubts = (TgTimeDoubts){ 0 };
  self->filled = 0;
  for (guint i = 0; i < self->claimed_words->len; i++)
    g_array_index (self->is_claimed, guint64, g_array_index (self->claimed_words, guint, i)) = 0;
  g_array_set_size (self->claimed_words, 0);
  g_array_set_size (self->is_claimed, self->first_row / 64 + 1);
  g_hash_table_remove_all (self->repeats);
}

/* NULL for an event's row. */
static inline const TgRepeat *
get_repeat (const TgIntake *self, TgRow row)
{
  return row >= self->base->events.n_rows && row < self->n_earlier
             ? &self->base->repeats[row - self->base->events.n_rows]
             : NULL;
}

static inline const TgEventId *
get_id (const TgIntake *self, TgRow row)
{
  if (row >= self->n_earlier)
    return &self->added.ids[row - self->n_earlier];
  return row < self->base->events.n_rows ? &self->base->events.ids[row]
                                         : &get_repeat (self, row)->id;
}

static inline guint32
get_tag (const TgIntake *self, const TgEventId *id)
{
  return tg_event_id_hash (id) & ~self->slot_mask;
}

static inline guint32 *
find_slot (const TgIntake *self, const TgEventId *id)
{
  for (guint32 at = tg_event_id_hash (id);; at++)
    {
      guint32 *slot = &self->slots[at & self->slot_mask];

      if (*slot == 0
          || ((*slot & ~self->slot_mask) == get_tag (self, id)
              && tg_event_id_equal (get_id (self, (*slot & self->slot_mask) - 1), id)))
        return slot;
    }
}

static inline void
prefetch_slot (const TgIntake *self, const TgEventId *id)
{
  __builtin_prefetch (&self->slots[tg_event_id_hash (id) & self->slot_mask]);
}

/* No two have one id. */
static void
enter_rows (guint begin, guint end, guint worker, gpointer data)
{
  const TgIntake *self = data;

  for (TgRow row = begin; row < end; row++)
    {
      const TgEventId *id = get_id (self, row);
      guint32 at = tg_event_id_hash (id);

      prefetch_slot (self, get_id (self, MIN (row + 2 * LOOK_AHEAD, end - 1)));
      while (!g_atomic_int_compare_and_exchange ((int *) &self->slots[at & self->slot_mask], 0,
                                                 (int) (get_tag (self, id) | (row + 1))))
        at++;
    }
}

static void
make_room (TgIntake *self, guint count, guint n_expected)
{
  const guint n_rows = count_rows (self);
  const guint64 n_slots = ((guint64) n_rows + count) * 5 / 4;

  if (self->added.n_rows + count > self->capacity)
    {
      self->capacity = self->added.n_rows + MAX (count, self->added.n_rows / 2);
      self->added.ids = tg_array_reserve (self->added.ids, self->capacity * sizeof (TgEventId));
      self->added.times = tg_array_reserve (self->added.times, self->capacity * sizeof (TgTime));
    }
  if (n_slots < self->slot_mask)
    return;

  tg_array_unref (self->slots);
  self->slot_mask = (guint32) ((G_GUINT64_CONSTANT (1)
                                << g_bit_storage (MAX (n_slots, (guint64) n_expected * 5 / 4) + 1))
                               - 1);
  self->slots = tg_array_new (guint32, (gsize) self->slot_mask + 1);
  tg_parallel_for (n_rows, TG_ROWS_PER_SHARE, enter_rows, self);
  tg_array_release (self->base->events.ids);
  tg_array_release (self->added.ids);
}

static TgEventId
make_repeat_id (TgIntake *self, const TgEventId *first)
{
  Repeat *repeat = g_hash_table_lookup (self->repeats, first);

  if (repeat == NULL)
    {
      repeat = g_memdup2 (&(Repeat){ *first, 1 }, sizeof (Repeat));
      g_hash_table_add (self->repeats, repeat);
    }
  return tg_event_id_make_repeat (first, ++repeat->count);
}

/* FALSE if the present source has held the record of @row already. */
static gboolean
claim (TgIntake *self, TgRow row)
{
  const guint64 bit = G_GUINT64_CONSTANT (1) << row % 64;
  const guint index = row / 64;
  guint64 *word;

  if (row >= self->first_row)
    return FALSE;
  word = &g_array_index (self->is_claimed, guint64, index);
  if ((*word & bit) != 0)
    return FALSE;
  if (*word == 0)
    g_array_append_val (self->claimed_words, index);
  *word |= bit;
  return TRUE;
}

/* FALSE for a duplicate. */
static inline gboolean
admit (TgIntake *self, TgEventId id)
{
  guint32 *slot = find_slot (self, &id);

  if (*slot != 0 && !claim (self, (*slot & self->slot_mask) - 1))
    {
      id = make_repeat_id (self, &id);
      slot = find_slot (self, &id);
    }
  if (*slot != 0)
    {
      const TgRepeat *repeat = get_repeat (self, (*slot & self->slot_mask) - 1);

      g_array_append_vals (self->source->duplicate_ids, repeat != NULL ? &repeat->original : &id,
                           1);
      return FALSE;
    }
  self->added.ids[self->added.n_rows++] = id;
  *slot = get_tag (self, &id) | count_rows (self);
  return TRUE;
}

static void
count_doubts (TgTimeDoubts *doubts, const TgBatch *batch, guint length)
{
  for (guint i = 0; i < length; i++)
    {
      if (batch->times[i] == TG_TIME_NONE && doubts->undated++ == 0)
        doubts->first_undated_line = batch->origins[TG_ORIGIN_LINE][i];
      doubts->zone_assumed += (batch->flags[i] & TG_FLAG_ZONE_ASSUMED) != 0;
      doubts->hour_unclear +=
          (batch->flags[i] & (TG_FLAG_HOUR_REPEATED | TG_FLAG_HOUR_SKIPPED)) != 0;
    }
}

static void
append_columns (TgIntake *self, const TgBatch *batch, guint length)
{
  const guint first_arrival = tg_series_get_length (self->added.origins->parts[0]);
  TgEvents *added = &self->added;
  guint32 numbers[TG_BATCH_EVENTS];

  memcpy (added->times + added->n_rows - length, batch->times, length * sizeof *batch->times);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    tg_vector_append_all (
        &added->codes[column],
        (batch->filled & TG_COLUMN_BIT (column)) != 0 ? batch->codes[column] : NULL, length);
  tg_vector_append_all (&added->types, batch->types, length);
  tg_vector_append_all (&added->flags, batch->flags, length);
  for (guint i = 0; i < length; i++)
    numbers[i] = self->source_index;
  tg_vector_append_all (&added->sources, numbers, length);
  for (guint i = 0; i < length; i++)
    numbers[i] = first_arrival + i;
  tg_vector_append_all (&added->arrivals, numbers, length);
  for (guint part = 0; part < TG_N_ORIGIN_PARTS; part++)
    tg_series_append (added->origins->parts[part], batch->origins[part], length);
}

static void
spill_columns (const TgEvents *added)
{
  tg_array_spill_head (added->ids, added->n_rows * sizeof *added->ids);
  tg_array_spill_head (added->times, added->n_rows * sizeof *added->times);
  for (guint i = 0; i < TG_N_VECTORS; i++)
    tg_vector_spill (tg_events_get_vector (added, i));
}

guint
tg_intake_take (TgIntake *self, TgBatch *batch, guint n_expected)
{
  guint n_new = 0;

  if (batch->length == 0)
    return count_rows (self) - self->base->n_repeats;
  tg_batch_make_ids (batch);
  tg_batch_recode (batch, self->dictionaries);
  make_room (self, batch->length, n_expected);

  /* With those of duplicates: a new event's blank is a blank only beside the file's others. */
  self->filled |= batch->filled;
  for (guint i = 0; i < batch->length; i++)
    {
      prefetch_slot (self, &batch->ids[MIN (i + LOOK_AHEAD, batch->length - 1)]);
      if (!admit (self, batch->ids[i]))
        continue;
      if (n_new < i)
        tg_batch_move_event (batch, i, n_new);
      n_new++;
    }
  append_columns (self, batch, n_new);
  spill_columns (&self->added);
  count_doubts (&self->doubts, batch, n_new);
  self->source->events += n_new;
  self->source->duplicates += batch->length - n_new;
  tg_batch_empty (batch);
  return count_rows (self) - self->base->n_repeats;
}

TgTimeDoubts
tg_intake_get_doubts (const TgIntake *self)
{
  return self->doubts;
}

TgColumnSet
tg_intake_get_filled_columns (const TgIntake *self)
{
  return self->filled;
}

void
tg_intake_finish (TgIntake *self, TgEvents *added)
{
  tg_array_clear (&self->slots);
  tg_arrays_release ();
  *added = self->added;
  self->added = (TgEvents){ 0 };
}
