#include "store/tg-index-events.h"

#include "core/tg-i18n.h"

G_STATIC_ASSERT (TG_ARRAY_PADDING >= TG_VECTOR_PADDING);

/* Each part of a thing is named "OWNER/PART". */
static void
put_array (TgColumnFile *file, const char *owner, const char *part, gconstpointer array, gsize size)
{
  g_autofree char *name = g_strconcat (owner, "/", part, NULL);

  tg_column_file_put (file, name, array, size);
}

static gpointer
get_array (TgColumnFile *file, const char *owner, const char *part, gsize size,
           const TgBounds *bounds)
{
  g_autofree char *name = g_strconcat (owner, "/", part, NULL);

  return tg_column_file_get (file, name, size, bounds);
}

static void
put_value (TgColumnFile *file, const char *owner, const char *part, gconstpointer value, gsize size)
{
  g_autofree char *name = g_strconcat (owner, "/", part, NULL);

  tg_blocks_put (tg_column_file_get_blocks (file), name, value, size);
}

static void
get_value (TgColumnFile *file, const char *owner, const char *part, gpointer value, gsize size)
{
  g_autofree char *name = g_strconcat (owner, "/", part, NULL);

  tg_blocks_get_exactly (tg_column_file_get_blocks (file), name, value, size);
}

static void
fail_bounds (TgColumnFile *file)
{
  tg_blocks_fail (tg_column_file_get_blocks (file), _ ("a column is out of bounds"));
}

void
tg_index_put_vector (TgColumnFile *file, const char *owner, guint number, const TgVector *vector)
{
  g_autofree char *name = g_strdup_printf ("%s/vector %u", owner, number);

  put_value (file, name, "largest", &vector->largest, sizeof vector->largest);
  if (vector->width > 0)
    put_array (file, name, "numbers", vector->data,
               tg_vector_count_bytes (vector->length, vector->width));
}

TgVector
tg_index_get_vector (TgColumnFile *file, const char *owner, guint number, guint length,
                     guint64 largest_allowed)
{
  g_autofree char *name = g_strdup_printf ("%s/vector %u", owner, number);
  guint64 largest = 0;
  TgVector vector;

  get_value (file, name, "largest", &largest, sizeof largest);
  tg_vector_init (&vector, 0, largest);
  vector.length = vector.capacity = length;
  tg_array_clear (&vector.data);
  if (vector.width > 0)
    vector.data = get_array (file, name, "numbers", tg_vector_count_bytes (length, vector.width),
                             &(TgBounds){ vector.width, largest_allowed, FALSE });
  return vector;
}

void
tg_index_put_dictionary (TgColumnFile *file, const char *owner, const TgDictionary *dictionary)
{
  const TgText bytes = tg_dictionary_get_bytes (dictionary);
  const guint64 sizes[] = { tg_dictionary_get_size (dictionary), bytes.length };

  put_value (file, owner, "sizes", sizes, sizeof sizes);
  put_array (file, owner, "texts", bytes.data, bytes.length);
  put_array (file, owner, "starts", tg_dictionary_get_starts (dictionary),
             (sizes[0] + 1) * sizeof (guint64));
}

TgDictionary *
tg_index_get_dictionary (TgColumnFile *file, const char *owner)
{
  guint64 sizes[2] = { 0 };
  tg_auto_array char *bytes = NULL;
  tg_auto_array guint64 *starts = NULL;
  guint size;

  get_value (file, owner, "sizes", sizes, sizeof sizes);
  size = (guint) sizes[0];
  bytes = get_array (file, owner, "texts", sizes[1], NULL);
  starts = get_array (file, owner, "starts", ((gsize) size + 1) * sizeof *starts,
                      &(TgBounds){ 64, sizes[1], TRUE });
  if (starts != NULL && size > TG_CODE_EMPTY && starts[size] == sizes[1]
      && starts[size - 1] < sizes[1] && bytes[0] == '\0' && bytes[sizes[1] - 1] == '\0')
    return tg_dictionary_new_from_arrays (bytes, starts, size);
  fail_bounds (file);
  return tg_dictionary_new ();
}

static void
put_series (TgColumnFile *file, TgOriginPart part, const TgSeries *series)
{
  g_autofree char *name = g_strdup_printf ("origins %u", part);
  const guint n_frames = series->length / TG_SERIES_FRAME;

  put_value (file, name, "bits", &series->all_bits, sizeof series->all_bits);
  put_value (file, name, "tail", series->tail, series->length % TG_SERIES_FRAME * sizeof (guint64));
  put_array (file, name, "starts", series->starts, (n_frames + 1) * sizeof (guint64));
  put_array (file, name, "words", series->words, series->starts[n_frames] * sizeof (guint64));
}

static void
get_series (TgColumnFile *file, TgOriginPart part, guint length, TgSeries *series)
{
  g_autofree char *name = g_strdup_printf ("origins %u", part);
  const guint n_frames = length / TG_SERIES_FRAME;

  series->length = length;
  get_value (file, name, "bits", &series->all_bits, sizeof series->all_bits);
  get_value (file, name, "tail", series->tail, length % TG_SERIES_FRAME * sizeof (guint64));
  tg_array_unref (series->starts);
  series->starts = get_array (file, name, "starts", (n_frames + 1) * sizeof (guint64), NULL);
  if (series->starts != NULL && tg_series_has_sound_starts (series))
    series->words =
        get_array (file, name, "words", series->starts[n_frames] * sizeof (guint64), NULL);
  else
    fail_bounds (file);
}

static void
put_fields (TgColumnFile *file, const TgFields *fields, guint n_rows)
{
  put_value (file, "fields", "count", &fields->n_fields, sizeof fields->n_fields);
  put_array (file, "fields", "rows", fields->rows, n_rows * sizeof *fields->rows);
  put_array (file, "fields", "starts", fields->starts,
             (fields->n_fields + 1) * sizeof *fields->starts);
  put_array (file, "fields", "breaks", fields->breaks, fields->n_fields + 1);
}

static TgFields *
get_fields (TgColumnFile *file, guint n_rows)
{
  TgFields *fields = g_new0 (TgFields, 1);

  get_value (file, "fields", "count", &fields->n_fields, sizeof fields->n_fields);
  fields->rows = get_array (file, "fields", "rows", n_rows * sizeof *fields->rows,
                            &(TgBounds){ 32, n_rows - 1, FALSE });
  fields->starts =
      get_array (file, "fields", "starts", ((gsize) fields->n_fields + 1) * sizeof *fields->starts,
                 &(TgBounds){ 32, n_rows, TRUE });
  fields->breaks = get_array (file, "fields", "breaks", (gsize) fields->n_fields + 1,
                              &(TgBounds){ 8, TG_N_LEVELS - 1, FALSE });
  if (fields->n_fields > n_rows || (fields->n_fields == 0) != (n_rows == 0))
    fail_bounds (file);
  return fields;
}

static void
put_statuses (TgColumnFile *file, const TgStatuses *statuses)
{
  const guint32 counts[] = { statuses->n_courses, statuses->starts[statuses->n_courses] };

  put_value (file, "statuses", "counts", counts, sizeof counts);
  tg_index_put_vector (file, "statuses", 0, &statuses->courses);
  put_array (file, "statuses", "starts", statuses->starts, (counts[0] + 1) * sizeof (guint32));
  put_array (file, "statuses", "steps", statuses->steps, counts[1] * sizeof (TgStatusStep));
}

static TgStatuses *
get_statuses (TgColumnFile *file, guint n_rows)
{
  TgStatuses *statuses = g_new0 (TgStatuses, 1);
  guint32 counts[2] = { 0 };

  get_value (file, "statuses", "counts", counts, sizeof counts);
  statuses->n_courses = counts[0];
  statuses->courses = tg_index_get_vector (file, "statuses", 0, n_rows, counts[0] - 1);
  statuses->starts =
      get_array (file, "statuses", "starts", ((gsize) counts[0] + 1) * sizeof (guint32),
                 &(TgBounds){ 32, counts[1], TRUE });
  statuses->steps = get_array (file, "statuses", "steps", counts[1] * sizeof (TgStatusStep),
                               &(TgBounds){ 64, ((guint64) 1 << (32 + TG_N_STATUSES)) - 1, FALSE });
  if (counts[0] == 0)
    fail_bounds (file);
  return statuses;
}

void
tg_index_put_events (TgColumnFile *file, const TgTrail *trail)
{
  const TgContents *contents = trail->contents;
  const TgEvents *events = &contents->events;
  const TgStatuses *statuses = tg_trail_get_statuses (trail);

  put_value (file, "events", "count", &events->n_rows, sizeof events->n_rows);
  put_array (file, "events", "ids", events->ids, events->n_rows * sizeof *events->ids);
  put_array (file, "events", "times", events->times, events->n_rows * sizeof *events->times);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (contents->dictionaries[column] != NULL)
      tg_index_put_dictionary (file, tg_column_get_name (column), contents->dictionaries[column]);
  for (guint i = 0; i < TG_N_VECTORS; i++)
    tg_index_put_vector (file, "events", i, tg_events_get_vector (events, i));

  /* A trail of some sites has the origins of all. */
  put_value (file, "origins", "count", &events->origins->parts[0]->length, sizeof (guint));
  for (TgOriginPart part = 0; part < TG_N_ORIGIN_PARTS; part++)
    put_series (file, part, events->origins->parts[part]);
  put_value (file, "repeats", "count", &contents->n_repeats, sizeof contents->n_repeats);
  put_array (file, "repeats", "ids", contents->repeats, contents->n_repeats * sizeof (TgRepeat));
  put_value (file, "stand-ins", "count", &contents->n_stand_ins, sizeof contents->n_stand_ins);
  put_array (file, "stand-ins", "ids", contents->stand_ins,
             contents->n_stand_ins * sizeof (TgStandIn));
  tg_column_file_end_settling (file);
  put_fields (file, tg_trail_get_fields (trail), events->n_rows);
  put_statuses (file, statuses);
}

static guint64
get_largest_allowed (const TgContents *contents, guint index, guint n_origins)
{
  const TgEvents *events = &contents->events;
  const TgVector *vector = tg_events_get_vector (events, index);

  if (index < TG_N_TEXT_COLUMNS)
    return tg_dictionary_get_size (contents->dictionaries[tg_column_get_dictionary_owner (index)])
           - 1;
  if (vector == &events->types)
    return TG_N_EVENT_TYPES - 1;
  if (vector == &events->arrivals)
    return n_origins - 1;
  return vector == &events->sources ? contents->sources->len - 1 : G_MAXUINT32;
}

void
tg_index_get_events (TgColumnFile *file, TgContents *contents)
{
  TgEvents *events = &contents->events;
  guint n_origins = 0;

  get_value (file, "origins", "count", &n_origins, sizeof n_origins);
  get_value (file, "events", "count", &events->n_rows, sizeof events->n_rows);
  if (n_origins < events->n_rows || (events->n_rows > 0 && contents->sources->len == 0))
    fail_bounds (file);
  events->ids = get_array (file, "events", "ids", events->n_rows * sizeof *events->ids, NULL);
  events->times = get_array (file, "events", "times", events->n_rows * sizeof *events->times, NULL);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if (tg_column_get_dictionary_owner (column) == column)
      contents->dictionaries[column] = tg_index_get_dictionary (file, tg_column_get_name (column));
  for (guint i = 0; i < TG_N_VECTORS; i++)
    *tg_events_get_vector (events, i) = tg_index_get_vector (
        file, "events", i, events->n_rows, get_largest_allowed (contents, i, n_origins));
  events->origins = tg_origins_new (NULL);
  for (TgOriginPart part = 0; part < TG_N_ORIGIN_PARTS; part++)
    get_series (file, part, n_origins, events->origins->parts[part]);
  get_value (file, "repeats", "count", &contents->n_repeats, sizeof contents->n_repeats);
  contents->repeats =
      get_array (file, "repeats", "ids", contents->n_repeats * sizeof (TgRepeat), NULL);
  get_value (file, "stand-ins", "count", &contents->n_stand_ins, sizeof contents->n_stand_ins);
  contents->stand_ins =
      get_array (file, "stand-ins", "ids", contents->n_stand_ins * sizeof (TgStandIn), NULL);
  contents->fields = get_fields (file, events->n_rows);
  contents->statuses = get_statuses (file, events->n_rows);
}
