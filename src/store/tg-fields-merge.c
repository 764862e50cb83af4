/* After a small delivery, the by-field order is the earlier one with the new events put in. That
 * takes one pass over it, and gives exactly what sorting the whole trail would. */
#include "store/tg-store-private.h"

/* With more new events than one in so many, sorting all is as quick. */
#define MOST_NEW_SHARE 8

typedef struct
{
  const TgTrail *trail;
  const TgFields *earlier;
  const TgRow *places; /* By earlier row, its row now. NULL if none has moved. */
  TgFields *merged;
  guint n_rows; /* So far. */
} Merger;

static TgRow
move (const Merger *self, TgRow row)
{
  return self->places != NULL ? self->places[row] : row;
}

static int
compare_with_earlier (const Merger *self, guint field, TgRow row)
{
  TgLevel level;

  return tg_trail_compare_fields (
      self->trail, move (self, self->earlier->rows[self->earlier->starts[field]]), row, &level);
}

/* The first earlier field from @low on that is not below that of @row. It is mostly near. */
static guint
find_earlier (const Merger *self, guint low, TgRow row)
{
  guint high = low;

  for (guint step = 1; high < self->earlier->n_fields && compare_with_earlier (self, high, row) < 0;
       step *= 2)
    {
      low = high + 1;
      high += step;
    }
  for (high = MIN (high, self->earlier->n_fields); low < high;)
    if (compare_with_earlier (self, low + (high - low) / 2, row) < 0)
      low += (high - low) / 2 + 1;
    else
      high = low + (high - low) / 2;
  return low;
}

static void
mend_break (const Merger *self, guint field)
{
  TgFields *merged = self->merged;
  TgLevel level = TG_LEVEL_STUDY;

  if (field > 0)
    tg_trail_compare_fields (self->trail, merged->rows[merged->starts[field - 1]],
                             merged->rows[merged->starts[field]], &level);
  merged->breaks[field] = (guint8) level;
}

static void
copy_earlier (Merger *self, guint begin, guint end)
{
  const TgFields *earlier = self->earlier;
  TgFields *merged = self->merged;
  const guint first = merged->n_fields, shift = self->n_rows - earlier->starts[begin];

  if (begin == end)
    return;
  for (guint i = earlier->starts[begin]; i < earlier->starts[end]; i++)
    merged->rows[i + shift] = move (self, earlier->rows[i]);
  for (guint field = begin; field < end; field++)
    merged->starts[merged->n_fields++] = earlier->starts[field] + shift;
  memcpy (merged->breaks + first, earlier->breaks + begin, end - begin);
  self->n_rows = earlier->starts[end] + shift;
  mend_break (self, first);
}

static void
add_rows (Merger *self, TgRows rows, gboolean begins_field)
{
  TgFields *merged = self->merged;
  TgRow *history;

  if (begins_field)
    merged->starts[merged->n_fields++] = self->n_rows;
  TG_FOR_EACH_ROW (row, rows)
    merged->rows[self->n_rows++] = row;
  history = merged->rows + merged->starts[merged->n_fields - 1];
  if (begins_field)
    mend_break (self, merged->n_fields - 1);
  else
    {
      const guint length = (guint) (merged->rows + self->n_rows - history);

      qsort (history, length, sizeof *history, tg_row_compare);
      tg_events_order_by_sequence (tg_trail_get_events (self->trail), history, length);
    }
}

static TgFields *
merge (Merger *self, const TgFields *added)
{
  const guint n_earlier = self->earlier->n_fields;
  TgFields *merged = self->merged = g_new0 (TgFields, 1);
  guint next = 0;

  merged->rows = tg_array_new (TgRow, tg_trail_get_n_rows (self->trail));
  merged->starts = tg_array_new (guint32, n_earlier + added->n_fields + 1);
  merged->breaks = tg_array_new (guint8, n_earlier + added->n_fields + 1);
  for (guint field = 0; field < added->n_fields; field++)
    {
      const TgRows rows = tg_fields_get_history (added, field);
      const guint found = find_earlier (self, next, *rows.begin);
      const gboolean is_known =
          found < n_earlier && compare_with_earlier (self, found, *rows.begin) == 0;

      copy_earlier (self, next, found + is_known);
      next = found + is_known;
      add_rows (self, rows, !is_known);
    }
  copy_earlier (self, next, n_earlier);
  merged->starts[merged->n_fields] = self->n_rows;
  return merged;
}

void
tg_trail_continue_fields (TgTrail *self, const TgTrail *base)
{
  const TgEvents *events = tg_trail_get_events (self);
  const guint n_earlier = tg_trail_get_n_rows (base), n_new = events->n_rows - n_earlier;
  const guint first_new_source = tg_trail_get_n_sources (base);
  Merger merger = { .trail = self, .earlier = g_atomic_pointer_get (&base->contents->fields) };
  tg_auto_array TgRow *places = NULL;
  TgFields *added;
  TgRow *new_rows;

  if (merger.earlier == NULL || n_new >= n_earlier / MOST_NEW_SHARE
      || tg_trail_has_studies (self) != tg_trail_has_studies (base))
    return;
  places = tg_array_new (TgRow, n_earlier);
  new_rows = tg_array_new (TgRow, n_new + 1);
  for (TgRow row = 0, old = 0; row < events->n_rows; row++)
    if (tg_vector_get (&events->sources, row) < first_new_source)
      places[old++] = row;
    else
      new_rows[row - old] = row;
  if (places[n_earlier - 1] != n_earlier - 1)
    merger.places = places;

  added = tg_fields_new (self, new_rows, n_new);
  self->contents->fields = merge (&merger, added);
  tg_fields_free (added);
  tg_arrays_release ();
}
