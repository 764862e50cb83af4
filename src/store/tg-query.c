/* The rows around a row, and the totals of many. */
#include "store/tg-query.h"

#include "core/tg-parallel.h"
#include "store/tg-store-private.h"

GArray *
tg_trail_get_history (const TgTrail *self, TgRow row)
{
  const TgFields *fields = tg_trail_get_fields (self);
  const guint field = tg_trail_find_field (self, row);

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (TgRow)),
                              fields->rows + fields->starts[field],
                              fields->starts[field + 1] - fields->starts[field]);
}

GArray *
tg_trail_get_neighbours (const TgTrail *self, TgRow row, TgColumn column, guint each_side)
{
  const TgEvents *events = tg_trail_get_events (self);
  const TgCode code = tg_events_get_code (events, row, column);
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  guint n_before;

  for (TgRow at = row; at-- > 0 && rows->len < each_side;)
    if (tg_events_get_code (events, at, column) == code)
      g_array_prepend_val (rows, at);
  n_before = rows->len;
  for (TgRow at = row; at < events->n_rows && rows->len <= n_before + each_side; at++)
    if (tg_events_get_code (events, at, column) == code)
      g_array_append_val (rows, at);
  return rows;
}

static const TgColumn counted_columns[] = { TG_COLUMN_SUBJECT, TG_COLUMN_SITE, TG_COLUMN_USER };

#define N_COUNTED G_N_ELEMENTS (counted_columns)

/* What one worker has met. */
typedef struct
{
  guint8 *is_seen[N_COUNTED]; /* By code. */
  guint by_type[TG_N_EVENT_TYPES];
} Sighting;

typedef struct
{
  const TgTrail *trail;
  const GArray *rows;
  Sighting *sightings[TG_MOST_WORKERS];
} Census;

static guint
count_codes (const TgTrail *trail, TgColumn column)
{
  return tg_dictionary_get_size (tg_trail_get_dictionary (trail, column));
}

static void
take_census (guint begin, guint end, guint worker, gpointer data)
{
  Census *self = data;
  const TgEvents *events = tg_trail_get_events (self->trail);
  Sighting *sighting = self->sightings[worker];

  if (sighting == NULL)
    {
      sighting = self->sightings[worker] = g_new0 (Sighting, 1);
      for (gsize column = 0; column < N_COUNTED; column++)
        sighting->is_seen[column] =
            g_new0 (guint8, count_codes (self->trail, counted_columns[column]));
    }
  for (; begin < end; begin += TG_BLOCK_ROWS)
    {
      const guint length = MIN (TG_BLOCK_ROWS, end - begin);
      guint32 codes[TG_BLOCK_ROWS];

      for (gsize column = 0; column < N_COUNTED; column++)
        {
          guint8 *is_seen = sighting->is_seen[column];

          tg_vector_read_among (&events->codes[counted_columns[column]], self->rows, begin, length,
                                codes);
          for (guint i = 0; i < length; i++)
            is_seen[codes[i]] = TRUE;
        }
      tg_vector_read_among (&events->types, self->rows, begin, length, codes);
      for (guint i = 0; i < length; i++)
        sighting->by_type[codes[i]]++;
    }
}

static guint
count_seen (const Census *self, gsize column)
{
  const guint n_codes = count_codes (self->trail, counted_columns[column]);
  guint count = 0;

  for (TgCode code = TG_CODE_NULL + 1; code < n_codes; code++)
    for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
      if (self->sightings[worker] != NULL && self->sightings[worker]->is_seen[column][code])
        {
          count++;
          break;
        }
  return count;
}

/* A subject's key counts once in each study that has it. */
static guint
count_further_studies (const TgTrail *self, const GArray *rows)
{
  static const TgColumn pair[] = { TG_COLUMN_STUDY, TG_COLUMN_SUBJECT };
  const TgEvents *events = tg_trail_get_events (self);
  g_autoptr (GArray) pairs = tg_trail_count_by (self, rows, pair, G_N_ELEMENTS (pair));
  g_autofree guint8 *has_study = g_new0 (guint8, count_codes (self, TG_COLUMN_SUBJECT));
  guint count = 0;

  for (guint i = 0; i < pairs->len; i++)
    {
      const TgRow row = g_array_index (pairs, TgCount, i).row;
      const TgCode subject = tg_events_get_code (events, row, TG_COLUMN_SUBJECT);

      if (subject == TG_CODE_NULL
          || tg_events_get_code (events, row, TG_COLUMN_STUDY) == TG_CODE_NULL)
        continue;
      count += has_study[subject];
      has_study[subject] = TRUE;
    }
  return count;
}

/* Rows are numbered in time order. */
static void
find_period (const TgEvents *events, const GArray *rows, TgSummary *summary)
{
  const guint n_dated = tg_events_find_time (events, TG_TIME_NONE);
  TgRow first = rows != NULL ? TG_ROW_NONE : 0;
  TgRow end = rows != NULL ? 0 : n_dated;
  guint undated = rows != NULL ? 0 : events->n_rows - n_dated;

  for (guint i = 0; rows != NULL && i < rows->len; i++)
    {
      const TgRow row = g_array_index (rows, TgRow, i);

      undated += row >= n_dated;
      first = MIN (first, row);
      end = MAX (end, row < n_dated ? row + 1 : 0);
    }
  summary->undated = undated;
  summary->first = end > 0 ? events->times[first] : TG_TIME_NONE;
  summary->last = end > 0 ? events->times[end - 1] : TG_TIME_NONE;
}

void
tg_trail_summarize (const TgTrail *self, const GArray *rows, TgSummary *summary)
{
  const guint length = rows != NULL ? rows->len : tg_trail_get_n_rows (self);
  Census census = { .trail = self, .rows = length < tg_trail_get_n_rows (self) ? rows : NULL };

  tg_parallel_for (length, TG_ROWS_PER_SHARE, take_census, &census);
  *summary = (TgSummary){ .events = length,
                          .subjects = count_seen (&census, 0),
                          .sites = count_seen (&census, 1),
                          .users = count_seen (&census, 2) };
  if (count_codes (self, TG_COLUMN_STUDY) > TG_CODE_EMPTY + 2)
    summary->subjects += count_further_studies (self, rows);
  find_period (tg_trail_get_events (self), rows, summary);

  for (guint worker = 0; worker < TG_MOST_WORKERS; worker++)
    {
      g_autofree Sighting *sighting = census.sightings[worker];

      for (guint type = 0; sighting != NULL && type < TG_N_EVENT_TYPES; type++)
        summary->by_type[type] += sighting->by_type[type];
      for (gsize column = 0; sighting != NULL && column < N_COUNTED; column++)
        g_free (sighting->is_seen[column]);
    }
}
