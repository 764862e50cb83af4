/* Sorts rows by their cells. */
#include "core/tg-array.h"
#include "store/tg-facet.h"
#include "store/tg-query.h"
#include "store/tg-sort.h"
#include "store/tg-store-private.h"

/* Gives each row a number that orders as its cell does, and is equal for equal cells. */
typedef struct
{
  const TgTrail *trail;
  const TgEvents *events;
  const TgRow *rows; /* If set, what is sorted are places among these. */
  TgColumn column;
  TgFacet facet;
  guint32 *ranks;
  TgTimeScale scale;
  guint64 flipped; /* Every bit of the number where it is to fall. */
} Order;

/* As many of an id's first bits as one round sorts. */
static guint64
get_id_key (const TgEventId *id)
{
  guint64 first;

  memcpy (&first, id->bytes, sizeof first);
  return GUINT64_FROM_BE (first) >> (64 - TG_SORT_ROUND_BITS);
}

static void
read_keys (const TgRow *rows, guint length, guint64 *keys, gconstpointer data)
{
  const Order order = *(const Order *) data;
  guint32 codes[TG_BLOCK_ROWS];
  TgRow placed[TG_BLOCK_ROWS];

  for (guint i = 0; order.rows != NULL && i < length; i++)
    placed[i] = order.rows[rows[i]];
  rows = order.rows != NULL ? placed : rows;
  if (order.ranks != NULL)
    tg_vector_read (order.facet.codes, rows, length, codes);
  for (guint i = 0; order.ranks != NULL && i < length; i++)
    keys[i] = order.ranks[codes[i]] ^ order.flipped;
  for (guint i = 0; order.ranks == NULL && i < length; i++)
    {
      if (order.column == TG_COLUMN_ID)
        keys[i] = get_id_key (&order.events->ids[rows[i]]);
      else if (order.column == TG_COLUMN_SOURCE_LOCATION)
        keys[i] = tg_events_get_origin (order.events, rows[i], TG_ORIGIN_LINE);
      else
        keys[i] = tg_time_scale_count (&order.scale,
                                       order.column == TG_COLUMN_TIMESTAMP
                                           ? order.events->times[rows[i]]
                                           : tg_trail_get_local_time (order.trail, rows[i]));
      keys[i] ^= order.flipped;
    }
}

static guint64
fit_keys (Order *self)
{
  guint32 largest_rank = 0;

  if (self->column == TG_COLUMN_ID)
    return (G_GUINT64_CONSTANT (1) << TG_SORT_ROUND_BITS) - 1;
  if (self->column == TG_COLUMN_SOURCE_LOCATION)
    return tg_series_get_bits (self->events->origins->parts[TG_ORIGIN_LINE]);
  if (!tg_column_has_facet (self->column))
    {
      /* No zone is a day away from UTC. */
      self->scale = tg_time_scale_fit (self->events->times, self->events->n_rows, G_TIME_SPAN_DAY);
      return self->scale.undated;
    }
  tg_facet_init (&self->facet, self->trail, self->column);
  self->ranks = tg_facet_dup_ranks (&self->facet, &largest_rank);
  return largest_rank;
}

static const TgEventId *
get_id (const Order *order, gconstpointer place)
{
  const guint32 at = *(const guint32 *) place;

  return &order->events->ids[order->rows != NULL ? order->rows[at] : at];
}

static int
compare_ids (gconstpointer a, gconstpointer b, gpointer data)
{
  const Order *order = data;
  const int difference = memcmp (get_id (order, a), get_id (order, b), sizeof (TgEventId));

  return order->flipped != 0 ? -difference : difference;
}

static void
sort_places (Order order, guint32 *places, guint length, gboolean descending, guint8 *changes)
{
  tg_auto_array guint8 *own_changes =
      changes == NULL && order.column == TG_COLUMN_ID ? tg_array_new (guint8, length) : NULL;
  TgSortKeys keys = { read_keys, &order, 0 };

  changes = changes != NULL ? changes : own_changes;
  order.events = tg_trail_get_events (order.trail);
  keys.bits = tg_count_bits (fit_keys (&order));
  if (descending && keys.bits > 0)
    order.flipped = G_MAXUINT64 >> (64 - keys.bits);
  tg_sort_rows (places, length, &keys, changes);

  for (guint begin = 0, end = 1; order.column == TG_COLUMN_ID && end < length; begin = end++)
    {
      while (end < length && changes[end] == 0)
        changes[end++] = 1;
      if (end - begin > 1)
        g_qsort_with_data (places + begin, (int) (end - begin), sizeof *places, compare_ids,
                           &order);
    }
  tg_facet_clear (&order.facet);
  g_free (order.ranks);
}

void
tg_trail_sort_places (const TgTrail *self, const TgRow *rows, guint32 *places, guint length,
                      TgColumn column, guint8 *changes)
{
  sort_places ((Order){ .trail = self, .rows = rows, .column = column }, places, length, FALSE,
               changes);
}

static void
read_row_numbers (const TgRow *rows, guint length, guint64 *keys, gconstpointer unused)
{
  for (guint i = 0; i < length; i++)
    keys[i] = rows[i];
}

/* Newest first is the trail backwards, ties included. */
static void
sort_by_number (const TgTrail *trail, TgRow *rows, guint length, gboolean descending)
{
  guint n_rising = 1;

  while (n_rising < length && rows[n_rising - 1] <= rows[n_rising])
    n_rising++;
  if (n_rising < length)
    tg_sort_rows (
        rows, length,
        &(TgSortKeys){ read_row_numbers, NULL, tg_count_bits (tg_trail_get_n_rows (trail)) }, NULL);
  for (guint i = 0; descending && i < length / 2; i++)
    {
      const TgRow row = rows[i];

      rows[i] = rows[length - 1 - i];
      rows[length - 1 - i] = row;
    }
}

void
tg_trail_sort (const TgTrail *self, GArray *rows, TgColumn column, gboolean descending)
{
  if (column == TG_COLUMN_TIMESTAMP)
    sort_by_number (self, (gpointer) rows->data, rows->len, descending);
  else
    sort_places ((Order){ .trail = self, .column = column }, (gpointer) rows->data, rows->len,
                 descending, NULL);
}
