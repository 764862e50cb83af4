#include "core/tg-memory.h"
#include "store/tg-store-private.h"

static const struct
{
  TgColumn column;
  TgLevel level;
} keys[] = {
  { TG_COLUMN_STUDY, TG_LEVEL_STUDY }, { TG_COLUMN_SUBJECT, TG_LEVEL_SUBJECT },
  { TG_COLUMN_VISIT, TG_LEVEL_VISIT }, { TG_COLUMN_VISIT_REPEAT, TG_LEVEL_VISIT },
  { TG_COLUMN_FORM, TG_LEVEL_FORM },   { TG_COLUMN_FORM_REPEAT, TG_LEVEL_FORM },
  { TG_COLUMN_GROUP, TG_LEVEL_GROUP }, { TG_COLUMN_GROUP_REPEAT, TG_LEVEL_GROUP },
  { TG_COLUMN_ITEM, TG_LEVEL_ITEM },
};

#define N_KEYS ((guint) G_N_ELEMENTS (keys))

/* With one study, files that name it and files that do not speak of the same fields. */
static guint
get_first_key (const TgTrail *self)
{
  return tg_dictionary_get_size (tg_trail_get_dictionary (self, TG_COLUMN_STUDY))
         <= TG_CODE_EMPTY + 2;
}

/* Negative if @a comes first; @level is then where they part, and TG_N_LEVELS if they do not. */
static int
compare_fields (const TgEvents *events, guint first_key, TgRow a, TgRow b, TgLevel *level)
{
  for (guint key = first_key; key < N_KEYS; key++)
    {
      const TgCode first = tg_events_get_code (events, a, keys[key].column);
      const TgCode second = tg_events_get_code (events, b, keys[key].column);

      *level = keys[key].level;
      if (first != second)
        return first < second ? -1 : 1;
    }
  *level = TG_N_LEVELS;
  return 0;
}

/* Packs as many keys as fit into one number for each sort, innermost first. Returns those numbers
 * if one sort was enough, when equal numbers mean one field. */
static guint64 *
sort_by_keys (const TgTrail *self, TgRow *rows)
{
  const TgEvents *events = tg_trail_get_events (self);
  g_autofree guint64 *packed = tg_new_column (guint64, events->n_rows + 1);
  gboolean is_whole = TRUE;
  guint used_bits = 0;

  for (guint key = N_KEYS; key-- > get_first_key (self);)
    {
      const TgVector *codes = &events->codes[keys[key].column];
      const guint bits = g_bit_storage (
          tg_dictionary_get_size (tg_trail_get_dictionary (self, keys[key].column)) - 1);

      if (codes->width == 0)
        continue;
      if (used_bits + bits > 64)
        {
          tg_sort_rows (rows, packed, events->n_rows);
          memset (packed, 0, events->n_rows * sizeof *packed);
          used_bits = 0;
          is_whole = FALSE;
        }
      for (guint i = 0; i < events->n_rows; i++)
        packed[i] |= tg_vector_get (codes, rows[i]) << used_bits;
      used_bits += bits;
    }
  tg_sort_rows (rows, packed, events->n_rows);
  return is_whole ? g_steal_pointer (&packed) : NULL;
}

static int
compare_sequences (gconstpointer a, gconstpointer b, gpointer events)
{
  const guint64 first = tg_vector_get (&((const TgEvents *) events)->sequences, *(const TgRow *) a);
  const guint64 second =
      tg_vector_get (&((const TgEvents *) events)->sequences, *(const TgRow *) b);

  return (first > second) - (first < second);
}

static gboolean
follows_sequence (const TgEvents *events, TgRow row)
{
  return (tg_events_get_flags (events, row) & (TG_FLAG_FILE_SEQUENCE | TG_FLAG_AUDIT_NUMBER)) != 0;
}

/* Sorts the rows that have a sequence among their own places. */
static void
sort_stretch (const TgEvents *events, TgRow *rows, guint length)
{
  g_autofree TgRow *sequenced = g_new (TgRow, length);
  guint count = 0;

  for (guint i = 0; i < length; i++)
    if (follows_sequence (events, rows[i]))
      sequenced[count++] = rows[i];
  g_qsort_with_data (sequenced, (int) count, sizeof *rows, compare_sequences, (gpointer) events);
  for (guint i = length; i-- > 0;)
    if (follows_sequence (events, rows[i]))
      rows[i] = sequenced[--count];
}

/* A query or signature that has only its clock does not part two values. */
static gboolean
continues_stretch (const TgEvents *events, TgRow first, TgRow row)
{
  if (!follows_sequence (events, row))
    return !tg_event_type_is_value (tg_events_get_type (events, row));
  return tg_events_get_order_group (events, row) == tg_events_get_order_group (events, first);
}

/* Where a source's own order outranks its clock, restores it in each stretch from that source. */
static void
order_by_sequence (const TgEvents *events, TgRow *rows, guint length)
{
  for (guint start = 0, end = 1; end < length; start = end++)
    {
      if (!follows_sequence (events, rows[start]))
        continue;
      while (end < length && continues_stretch (events, rows[start], rows[end]))
        end++;
      sort_stretch (events, rows + start, end - start);
    }
}

static TgFields *
make_fields (const TgTrail *self)
{
  const TgEvents *events = tg_trail_get_events (self);
  const guint first_key = get_first_key (self);
  TgFields *fields = g_new0 (TgFields, 1);
  g_autofree guint64 *packed = NULL;

  fields->rows = tg_rows_new_counting (events->n_rows);
  fields->starts = tg_new_column (guint32, events->n_rows + 1);
  fields->breaks = tg_new_column (guint8, events->n_rows + 1);
  packed = sort_by_keys (self, fields->rows);

  for (guint i = 0; i < events->n_rows; i++)
    {
      TgLevel level = TG_LEVEL_STUDY;

      if (i > 0
          && ((packed != NULL && packed[i] == packed[i - 1])
              || compare_fields (events, first_key, fields->rows[i - 1], fields->rows[i], &level)
                     == 0))
        continue;
      fields->starts[fields->n_fields] = i;
      fields->breaks[fields->n_fields++] = (guint8) level;
    }
  fields->starts[fields->n_fields] = events->n_rows;

  for (guint field = 0; field < fields->n_fields; field++)
    order_by_sequence (events, fields->rows + fields->starts[field],
                       fields->starts[field + 1] - fields->starts[field]);
  return fields;
}

const TgFields *
tg_trail_get_fields (const TgTrail *self)
{
  if (g_once_init_enter (&self->contents->fields))
    g_once_init_leave (&self->contents->fields, make_fields (self));
  return self->contents->fields;
}

guint
tg_trail_find_field (const TgTrail *self, TgRow row)
{
  const TgFields *fields = tg_trail_get_fields (self);
  guint low = 0;
  guint high = fields->n_fields - 1;
  TgLevel level;

  while (low < high)
    {
      const guint middle = low + (high - low) / 2;

      if (compare_fields (tg_trail_get_events (self), get_first_key (self),
                          fields->rows[fields->starts[middle]], row, &level)
          < 0)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

TgLevel
tg_events_get_level (const TgEvents *events, TgRow row)
{
  guint key = N_KEYS - 1;

  while (key > 0 && tg_events_get_code (events, row, keys[key].column) == TG_CODE_NULL)
    key--;
  return keys[key].level;
}
