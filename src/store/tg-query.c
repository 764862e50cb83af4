/* Sorting, counting and the rows around a row. Filtering is in tg-select.c. */
#include "store/tg-query.h"

#include "store/tg-store-private.h"

static int
compare_codes (gconstpointer a, gconstpointer b, gpointer texts)
{
  const char *first = ((const char **) texts)[*(const TgCode *) a];
  const char *second = ((const char **) texts)[*(const TgCode *) b];

  if (first == NULL || second == NULL)
    return (first != NULL) - (second != NULL);
  return tg_text_compare_natural (first, second);
}

/* Gives each row a number that orders as its cell does, and is equal for equal cells. */
static guint64 *
make_sort_keys (const TgTrail *self, const GArray *rows, TgColumn column)
{
  guint64 *keys = g_new (guint64, rows->len + 1);
  g_auto (TgFacet) facet = { 0 };
  g_autofree TgCode *sorted = NULL;
  g_autofree guint *ranks = NULL;

  if (column == TG_COLUMN_TIMESTAMP || column == TG_COLUMN_LOCAL_TIME)
    {
      for (guint i = 0; i < rows->len; i++)
        {
          const TgRow row = g_array_index (rows, TgRow, i);
          const TgTime time = column == TG_COLUMN_TIMESTAMP ? tg_trail_get_events (self)->times[row]
                                                            : tg_trail_get_local_time (self, row);

          keys[i] = (guint64) time ^ G_GUINT64_CONSTANT (1) << 63;
        }
      return keys;
    }

  tg_facet_init (&facet, self, column);
  sorted = tg_rows_new_counting (facet.n_codes);
  ranks = g_new0 (guint, facet.n_codes);
  g_qsort_with_data (sorted, (int) facet.n_codes, sizeof *sorted, compare_codes, facet.texts);
  for (guint i = 1; i < facet.n_codes; i++)
    ranks[sorted[i]] = ranks[sorted[i - 1]]
                       + (g_strcmp0 (facet.texts[sorted[i]], facet.texts[sorted[i - 1]]) != 0);
  for (guint i = 0; i < rows->len; i++)
    keys[i] = ranks[tg_vector_get (facet.codes, g_array_index (rows, TgRow, i))];
  return keys;
}

void
tg_trail_sort (const TgTrail *self, GArray *rows, TgColumn column, gboolean descending)
{
  g_autofree guint64 *keys = make_sort_keys (self, rows, column);

  /* Newest first is the trail backwards, ties included. */
  for (guint i = 0; column == TG_COLUMN_TIMESTAMP && i < rows->len; i++)
    keys[i] = g_array_index (rows, TgRow, i);
  for (guint i = 0; descending && i < rows->len; i++)
    keys[i] = ~keys[i];
  tg_sort_rows (&g_array_index (rows, TgRow, 0), keys, rows->len);
}

static int
compare_counts (gconstpointer a, gconstpointer b)
{
  const guint first = ((const TgCount *) a)->count;
  const guint second = ((const TgCount *) b)->count;

  return (first < second) - (first > second);
}

GArray *
tg_trail_count_by (const TgTrail *self, const GArray *rows, const TgColumn *columns,
                   guint n_columns)
{
  g_autoptr (GArray) sorted = tg_trail_select (self, NULL, rows);
  g_autofree guint8 *starts_group = g_new0 (guint8, sorted->len);
  GArray *counts = g_array_new (FALSE, FALSE, sizeof (TgCount));

  for (guint column = n_columns; column-- > 0;)
    tg_trail_sort (self, sorted, columns[column], FALSE);
  for (guint column = 0; column < n_columns; column++)
    {
      g_autofree guint64 *keys = make_sort_keys (self, sorted, columns[column]);

      for (guint i = 1; i < sorted->len; i++)
        starts_group[i] |= keys[i] != keys[i - 1];
    }

  for (guint i = 0; i < sorted->len; i++)
    {
      const TgCount group = { g_array_index (sorted, TgRow, i), 0 };

      if (i == 0 || starts_group[i])
        g_array_append_val (counts, group);
      g_array_index (counts, TgCount, counts->len - 1).count++;
    }
  g_array_sort (counts, compare_counts);
  return counts;
}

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

/* With @studies, a key counts once in each study that has it. */
static guint
count_distinct (const TgTrail *self, const GArray *rows, TgColumn column, const TgVector *studies)
{
  const TgEvents *events = tg_trail_get_events (self);
  const guint n_codes = tg_dictionary_get_size (tg_trail_get_dictionary (self, column));
  g_autofree TgCode *last_study = g_new0 (TgCode, n_codes);
  g_autoptr (GHashTable) pairs = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  g_autofree guint8 *seen = g_new0 (guint8, n_codes);
  guint count = 0;

  for (guint i = 0; i < (rows != NULL ? rows->len : events->n_rows); i++)
    {
      const TgRow row = rows != NULL ? g_array_index (rows, TgRow, i) : i;
      const TgCode code = tg_events_get_code (events, row, column);
      const TgCode study = studies != NULL ? (TgCode) tg_vector_get (studies, row) : TG_CODE_NULL;
      const guint64 pair = (guint64) study << 32 | code;

      if (code == TG_CODE_NULL)
        continue;
      count += !seen[code];
      seen[code] = TRUE;
      if (study == TG_CODE_NULL || study == last_study[code])
        continue;
      count += g_hash_table_add (pairs, g_memdup2 (&pair, sizeof pair))
               && last_study[code] != TG_CODE_NULL;
      last_study[code] = study;
    }
  return count;
}

void
tg_trail_summarize (const TgTrail *self, const GArray *rows, TgSummary *summary)
{
  const TgEvents *events = tg_trail_get_events (self);

  *summary = (TgSummary){ .events = rows != NULL ? rows->len : events->n_rows,
                          .subjects = count_distinct (self, rows, TG_COLUMN_SUBJECT,
                                                      &events->codes[TG_COLUMN_STUDY]),
                          .sites = count_distinct (self, rows, TG_COLUMN_SITE, NULL),
                          .users = count_distinct (self, rows, TG_COLUMN_USER, NULL),
                          .first = TG_TIME_NONE,
                          .last = TG_TIME_NONE };

  for (guint i = 0; i < summary->events; i++)
    {
      const TgRow row = rows != NULL ? g_array_index (rows, TgRow, i) : i;
      const TgTime time = events->times[row];

      summary->by_type[tg_events_get_type (events, row)]++;
      summary->undated += time == TG_TIME_NONE;
      summary->first = MIN (summary->first, time);
      if (time != TG_TIME_NONE && (summary->last == TG_TIME_NONE || time > summary->last))
        summary->last = time;
    }
}
