#include "core/tg-parallel.h"
#include "store/tg-sort.h"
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
gboolean
tg_trail_has_studies (const TgTrail *self)
{
  return tg_dictionary_get_size (tg_trail_get_dictionary (self, TG_COLUMN_STUDY))
         > TG_CODE_EMPTY + 2;
}

static guint
get_first_key (const TgTrail *self)
{
  return tg_trail_has_studies (self) ? 0 : 1;
}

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

int
tg_trail_compare_fields (const TgTrail *self, TgRow a, TgRow b, TgLevel *level)
{
  return compare_fields (tg_trail_get_events (self), get_first_key (self), a, b, level);
}

/* Keys that fit one number, innermost lowest. */
typedef struct
{
  const TgVector *codes[N_KEYS];
  guint shifts[N_KEYS];
  guint n_keys;
  guint8 levels[65]; /* By the number of bits up to the highest that differs. */
} Packing;

static void
read_packed (const TgRow *rows, guint length, guint64 *packed, gconstpointer data)
{
  const Packing *packing = data;

  memset (packed, 0, length * sizeof *packed);
  for (guint key = 0; key < packing->n_keys; key++)
    {
      const guint shift = packing->shifts[key];
      guint32 codes[TG_BLOCK_ROWS];

      tg_vector_read (packing->codes[key], rows, length, codes);
      for (guint i = 0; i < length; i++)
        packed[i] |= (guint64) codes[i] << shift;
    }
}

typedef struct
{
  const TgTrail *trail;
  TgFields *fields;
  guint n_rows;
} Layout;

static void
compare_neighbours (guint begin, guint end, guint worker, gpointer data)
{
  const Layout *layout = data;
  const guint first_key = get_first_key (layout->trail);
  const TgRow *rows = layout->fields->rows;
  TgLevel level;

  for (guint i = MAX (begin, 1); i < end; i++)
    {
      compare_fields (tg_trail_get_events (layout->trail), first_key, rows[i - 1], rows[i], &level);
      layout->fields->breaks[i] = (guint8) level;
    }
}

/* Sorts by as many keys at a time as fit a number, innermost first. Leaves a break for every row:
 * TG_N_LEVELS where it is of the same field as the one before. */
static void
sort_by_keys (Layout *layout)
{
  const TgEvents *events = tg_trail_get_events (layout->trail);
  TgFields *fields = layout->fields;
  Packing packing = { .levels = { TG_N_LEVELS } };
  TgSortKeys sort_keys = { read_packed, &packing, 0 };
  gboolean is_whole = TRUE;

  for (guint key = N_KEYS; key-- > get_first_key (layout->trail);)
    {
      const guint bits = tg_count_bits (
          tg_dictionary_get_size (tg_trail_get_dictionary (layout->trail, keys[key].column)) - 1);

      if (events->codes[keys[key].column].width == 0)
        continue;
      if (sort_keys.bits + bits > 64)
        {
          tg_sort_rows (fields->rows, layout->n_rows, &sort_keys, NULL);
          packing.n_keys = sort_keys.bits = 0;
          is_whole = FALSE;
        }
      packing.codes[packing.n_keys] = &events->codes[keys[key].column];
      packing.shifts[packing.n_keys++] = sort_keys.bits;
      memset (packing.levels + sort_keys.bits + 1, (int) keys[key].level, bits);
      sort_keys.bits += bits;
    }
  tg_sort_rows (fields->rows, layout->n_rows, &sort_keys, is_whole ? fields->breaks : NULL);
  for (guint i = 0; is_whole && i < layout->n_rows; i++)
    fields->breaks[i] = packing.levels[fields->breaks[i]];
  if (!is_whole)
    tg_parallel_for (layout->n_rows, TG_ROWS_PER_SHARE, compare_neighbours, layout);
  fields->breaks[0] = TG_LEVEL_STUDY;
}

static int
compare_sequences (gconstpointer a, gconstpointer b, gpointer events)
{
  const guint64 first = tg_events_get_origin (events, *(const TgRow *) a, TG_ORIGIN_SEQUENCE);
  const guint64 second = tg_events_get_origin (events, *(const TgRow *) b, TG_ORIGIN_SEQUENCE);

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

/* A query or signature that has only its clock does not part two values. Nor does an event that
 * names only a unit, whether or not replay has made it a value's yet. */
static gboolean
continues_stretch (const TgEvents *events, TgRow first, TgRow row)
{
  if (!follows_sequence (events, row))
    return !tg_event_type_is_value (tg_events_get_type (events, row))
           || (tg_events_get_flags (events, row) & TG_FLAG_DERIVE_NEW_VALUE) != 0;
  return tg_events_get_order_group (events, row) == tg_events_get_order_group (events, first);
}

/* In each stretch from one source. */
void
tg_events_order_by_sequence (const TgEvents *events, TgRow *rows, guint length)
{
  for (guint start = 0, end = 1; end < length; start = end++)
    {
      if (!follows_sequence (events, rows[start]))
        continue;
      while (end < length && continues_stretch (events, rows[start], rows[end]))
        end++;
      if (end - start > 1)
        sort_stretch (events, rows + start, end - start);
    }
}

static void
order_fields (guint begin, guint end, guint worker, gpointer data)
{
  const Layout *layout = data;
  const TgFields *fields = layout->fields;

  for (guint field = begin; field < end; field++)
    tg_events_order_by_sequence (tg_trail_get_events (layout->trail),
                                 fields->rows + fields->starts[field],
                                 fields->starts[field + 1] - fields->starts[field]);
}

/* Turns the break that each row has into one for each field. */
static void
list_fields (TgFields *fields, guint n_rows)
{
  tg_auto_array guint8 *by_row = fields->breaks;
  guint field = 0;

  for (guint i = 0; i < n_rows; i++)
    fields->n_fields += by_row[i] != TG_N_LEVELS;
  fields->starts = tg_array_new (guint32, fields->n_fields + 1);
  fields->breaks = tg_array_new (guint8, fields->n_fields + 1);
  for (guint i = 0; i < n_rows; i++)
    {
      fields->starts[field] = i;
      fields->breaks[field] = by_row[i];
      field += by_row[i] != TG_N_LEVELS;
    }
  fields->starts[field] = n_rows;
  fields->breaks[field] = TG_LEVEL_STUDY;
}

TgFields *
tg_fields_new (const TgTrail *trail, TgRow *rows, guint n_rows)
{
  TgFields *fields = g_new0 (TgFields, 1);
  Layout layout = { trail, fields, n_rows };

  fields->rows = rows;
  fields->breaks = tg_array_new (guint8, n_rows + 1);
  sort_by_keys (&layout);
  tg_arrays_release ();
  list_fields (fields, n_rows);
  if (tg_trail_get_events (trail)->flags.largest >= TG_FLAG_FILE_SEQUENCE)
    tg_parallel_for (fields->n_fields, TG_ROWS_PER_SHARE, order_fields, &layout);
  return fields;
}

static TgFields *
make_fields (const TgTrail *self)
{
  const guint n_rows = tg_trail_get_n_rows (self);
  TgFields *fields = tg_fields_new (self, tg_rows_new_counting (n_rows), n_rows);

  tg_array_spill (fields->rows);
  tg_array_spill (fields->starts);
  return fields;
}

void
tg_fields_free (TgFields *self)
{
  tg_array_unref (self->rows);
  tg_array_unref (self->starts);
  tg_array_unref (self->breaks);
  g_free (self);
}

gboolean
tg_fields_equal (const TgFields *a, const TgFields *b)
{
  const gsize n_fields = a->n_fields;

  return n_fields == b->n_fields && memcmp (a->breaks, b->breaks, n_fields) == 0
         && memcmp (a->starts, b->starts, (n_fields + 1) * sizeof *a->starts) == 0
         && memcmp (a->rows, b->rows, a->starts[n_fields] * sizeof *a->rows) == 0;
}

const TgFields *
tg_trail_get_fields (const TgTrail *self)
{
  if (g_once_init_enter (&self->contents->fields))
    g_once_init_leave (&self->contents->fields, make_fields (self));
  return self->contents->fields;
}

static int
compare_with_codes (const TgTrail *self, guint field, const TgCode *wanted)
{
  const TgFields *fields = tg_trail_get_fields (self);

  for (guint key = get_first_key (self); key < N_KEYS; key++)
    {
      const TgColumn column = keys[key].column;
      const TgCode code = tg_events_get_code (tg_trail_get_events (self),
                                              fields->rows[fields->starts[field]], column);

      if (code != wanted[column])
        return code < wanted[column] ? -1 : 1;
    }
  return 0;
}

/* The first field that is not below @wanted, which has a code for each column; else the last. */
static guint
search (const TgTrail *self, const TgCode *wanted)
{
  guint low = 0;
  guint high = tg_trail_get_fields (self)->n_fields - 1;

  while (low < high)
    {
      const guint middle = low + (high - low) / 2;

      if (compare_with_codes (self, middle, wanted) < 0)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

static void
read_codes (const TgTrail *self, TgRow row, TgCode *codes)
{
  for (guint key = 0; key < N_KEYS; key++)
    codes[keys[key].column] =
        tg_events_get_code (tg_trail_get_events (self), row, keys[key].column);
}

guint
tg_trail_find_field (const TgTrail *self, TgRow row)
{
  TgCode wanted[TG_COLUMN_ITEM + 1] = { 0 };

  read_codes (self, row, wanted);
  return search (self, wanted);
}

gboolean
tg_trail_find_group (const TgTrail *self, TgRow row, TgCode group, TgCode repeat, guint *field)
{
  TgCode wanted[TG_COLUMN_ITEM + 1] = { 0 };

  read_codes (self, row, wanted);
  wanted[TG_COLUMN_GROUP] = group;
  wanted[TG_COLUMN_GROUP_REPEAT] = repeat;
  wanted[TG_COLUMN_ITEM] = TG_CODE_NULL;
  *field = search (self, wanted);
  return compare_with_codes (self, *field, wanted) == 0;
}

gboolean
tg_trail_find_visit (const TgTrail *self, TgRow row, TgCode visit, guint *field)
{
  const TgEvents *events = tg_trail_get_events (self);
  const TgCode wanted[TG_COLUMN_ITEM + 1] = {
    [TG_COLUMN_STUDY] = tg_events_get_code (events, row, TG_COLUMN_STUDY),
    [TG_COLUMN_SUBJECT] = tg_events_get_code (events, row, TG_COLUMN_SUBJECT),
    [TG_COLUMN_VISIT] = visit,
  };

  *field = search (self, wanted);
  return compare_with_codes (self, *field, wanted) == 0;
}

TgLevel
tg_events_get_level (const TgEvents *events, TgRow row)
{
  guint key = N_KEYS - 1;

  while (key > 0 && tg_events_get_code (events, row, keys[key].column) == TG_CODE_NULL)
    key--;
  return keys[key].level;
}
