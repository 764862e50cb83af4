#include "store/tg-index-events.h"

#include "core/tg-i18n.h"
#include "core/tg-memory.h"

G_STATIC_ASSERT (TG_BLOCKS_PADDING >= TG_VECTOR_PADDING);

/* Times are stored as the steps between them. */
typedef struct
{
  TgTime first;
  GTimeSpan unit;
  guint64 n_dated;
} Clock;

static char *
name_vector (const char *owner, guint number, const char *part)
{
  return g_strdup_printf ("%s/%s %u", owner, part, number);
}

static void
fail_bounds (TgBlocks *blocks)
{
  tg_blocks_fail (blocks, _ ("a column is out of bounds"));
}

static void
get_exactly (TgBlocks *blocks, const char *name, gpointer value, gsize size)
{
  g_autoptr (GBytes) bytes = tg_blocks_get (blocks, name, 1);

  if (g_bytes_get_size (bytes) == size)
    memcpy (value, g_bytes_get_data (bytes, NULL), size);
  else
    fail_bounds (blocks);
}

void
tg_index_put_vector (TgBlocks *blocks, const char *owner, guint number, const TgVector *vector)
{
  g_autofree char *width_name = name_vector (owner, number, "width");
  g_autofree char *name = name_vector (owner, number, "vector");

  tg_blocks_put (blocks, width_name, &vector->largest, sizeof vector->largest, 1);
  if (vector->width > 0)
    tg_blocks_put (blocks, name, vector->data,
                   tg_vector_count_bytes (vector->length, vector->width), vector->width / 8);
}

TgVector
tg_index_get_vector (TgBlocks *blocks, const char *owner, guint number, guint length,
                     guint64 largest_allowed)
{
  g_autofree char *width_name = name_vector (owner, number, "width");
  g_autofree char *name = name_vector (owner, number, "vector");
  guint64 largest = 0;
  TgVector vector;
  gsize size = 0;

  get_exactly (blocks, width_name, &largest, sizeof largest);
  tg_vector_init (&vector, 0, largest);
  vector.length = vector.capacity = length;
  if (vector.width == 0)
    return vector;

  g_free (vector.data);
  vector.data = g_bytes_unref_to_data (tg_blocks_get (blocks, name, vector.width / 8), &size);
  if (size != tg_vector_count_bytes (length, vector.width)
      || (vector.largest > largest_allowed && tg_vector_find_largest (&vector) > largest_allowed))
    {
      fail_bounds (blocks);
      tg_vector_clear (&vector);
    }
  return vector;
}

void
tg_index_put_dictionary (TgBlocks *blocks, const char *name, const TgDictionary *dictionary)
{
  const TgText bytes = tg_dictionary_get_bytes (dictionary);

  tg_blocks_put (blocks, name, bytes.data, bytes.length, 1);
}

TgDictionary *
tg_index_get_dictionary (TgBlocks *blocks, const char *name)
{
  g_autoptr (GBytes) bytes = tg_blocks_get (blocks, name, 1);
  const TgText text = { g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) };

  if (text.length > 0 && text.data[0] == '\0' && text.data[text.length - 1] == '\0')
    return tg_dictionary_new_from_bytes (text);
  tg_blocks_fail (blocks, _ ("a dictionary is missing"));
  return tg_dictionary_new ();
}

static void
put_times (TgBlocks *blocks, const TgEvents *events)
{
  const TgTimeScale scale = tg_time_scale_fit (events->times, events->n_rows, 0);
  const Clock clock = { scale.first, scale.in_seconds ? G_TIME_SPAN_SECOND : 1,
                        tg_events_find_time (events, TG_TIME_NONE) };
  g_auto (TgVector) steps;
  guint64 last = 0;

  tg_vector_init (&steps, (guint) clock.n_dated, 0);
  for (TgRow row = 0; row < clock.n_dated; row++)
    {
      const guint64 count = tg_time_scale_count (&scale, events->times[row]);

      if (count != last)
        tg_vector_set (&steps, row, count - last);
      last = count;
    }
  tg_blocks_put (blocks, "clock", &clock, sizeof clock, 1);
  tg_index_put_vector (blocks, "times", 0, &steps);
}

static void
get_times (TgBlocks *blocks, TgEvents *events)
{
  g_auto (TgVector) steps = { 0 };
  TgTime *times = tg_new_column (TgTime, events->n_rows);
  Clock clock = { 0 };
  guint64 time;

  get_exactly (blocks, "clock", &clock, sizeof clock);
  clock.n_dated = MIN (clock.n_dated, events->n_rows);
  steps = tg_index_get_vector (blocks, "times", 0, (guint) clock.n_dated, G_MAXUINT64);
  time = (guint64) clock.first;
  for (TgRow row = 0; row < clock.n_dated; row++)
    times[row] = (TgTime) (time += tg_vector_get (&steps, row) * (guint64) clock.unit);
  for (TgRow row = (TgRow) clock.n_dated; row < events->n_rows; row++)
    times[row] = TG_TIME_NONE;
  events->times = times;
}

void
tg_index_put_events (TgBlocks *blocks, const TgContents *contents)
{
  const TgEvents *events = &contents->events;

  tg_blocks_put (blocks, "ids", events->ids, events->n_rows * sizeof *events->ids, 1);
  put_times (blocks, events);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (contents->dictionaries[column] != NULL)
      tg_index_put_dictionary (blocks, tg_column_get_name (column), contents->dictionaries[column]);
  for (guint i = 0; i < TG_N_VECTORS; i++)
    tg_index_put_vector (blocks, "events", i, tg_events_get_vector (events, i));
  for (TgOriginPart part = 0; part < TG_N_ORIGIN_PARTS; part++)
    {
      g_autofree char *name = name_vector ("origins", part, "series");
      g_autoptr (GBytes) bytes = tg_series_to_bytes (events->origins->parts[part]);

      tg_blocks_put (blocks, name, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), 1);
    }
}

static guint64
get_largest_allowed (const TgContents *contents, guint index)
{
  const TgEvents *events = &contents->events;
  const TgVector *vector = tg_events_get_vector (events, index);

  if (index < TG_N_TEXT_COLUMNS)
    return tg_dictionary_get_size (contents->dictionaries[tg_column_get_dictionary_owner (index)])
           - 1;
  if (vector == &events->types)
    return TG_N_EVENT_TYPES - 1;
  if (vector == &events->arrivals)
    return events->n_rows - 1;
  return vector == &events->sources ? contents->sources->len - 1 : G_MAXUINT32;
}

static void
get_origins (TgBlocks *blocks, TgEvents *events)
{
  events->origins = tg_origins_new (NULL);
  for (TgOriginPart part = 0; part < TG_N_ORIGIN_PARTS; part++)
    {
      g_autofree char *name = name_vector ("origins", part, "series");
      g_autoptr (GBytes) bytes = tg_blocks_get (blocks, name, 1);
      TgSeries *series = tg_series_new_from_bytes (bytes, events->n_rows);

      if (series == NULL)
        {
          fail_bounds (blocks);
          return;
        }
      tg_series_free (events->origins->parts[part]);
      events->origins->parts[part] = series;
    }
}

void
tg_index_get_events (TgBlocks *blocks, TgContents *contents)
{
  TgEvents *events = &contents->events;
  gsize ids_size = 0;

  events->ids = g_bytes_unref_to_data (tg_blocks_get (blocks, "ids", 1), &ids_size);
  events->n_rows = (guint) (ids_size / sizeof *events->ids);
  if (events->n_rows > 0 && contents->sources->len == 0)
    fail_bounds (blocks);

  get_times (blocks, events);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (tg_column_get_dictionary_owner (column) == column)
      contents->dictionaries[column] =
          tg_index_get_dictionary (blocks, tg_column_get_name (column));
  for (guint i = 0; i < TG_N_VECTORS; i++)
    *tg_events_get_vector (events, i) = tg_index_get_vector (blocks, "events", i, events->n_rows,
                                                             get_largest_allowed (contents, i));
  get_origins (blocks, events);
}
