/* Repeats share a time, so they are neighbours once the events are in order. A trail from one file
 * is not looked at; any other costs a pass over the times, and more only where files meet.
 *
 * Each earlier event answers for one event of each later source, so identical rows within a file
 * stay distinct. */
#include "store/tg-repeats.h"

#include "core/tg-i18n.h"
#include "store/tg-statement.h"

/* More events than this with one time, subject and item are hashed before they are paired. */
#define MOST_UNHASHED 8

/* Of events that differ only in their details, so that no file can make the work quadratic. */
#define MOST_TRIES 4096

typedef struct
{
  TgColumnSet filled;
  GHashTable *duplicate_ids; /* As the intake found them; made when it is first needed. */
  GArray *repeated_ids;      /* Of the earlier events that it says again. */
  guint first_repeated;      /* The earliest source of those. */
  TgColumnSet additions;
} Source;

typedef struct
{
  guint64 place; /* Its subject and item. */
  guint hash;
  guint source;
  TgStatement statement;
  guint original; /* The candidate that it repeats, or its own index. */
  guint taken_by; /* The last source that repeated it. */
} Candidate;

typedef struct
{
  TgContents *contents;
  guint first_new;
  Source *sources;
  GArray *candidates;
  GArray *dropped;       /* TgRow */
  GHashTable *originals; /* A dropped event's id to that of the event which it repeats. */
} Search;

static guint
get_source (const Search *self, TgRow row)
{
  return (guint) tg_vector_get (&self->contents->events.sources, row);
}

static guint64
get_place (const TgEvents *events, TgRow row)
{
  return (guint64) tg_events_get_code (events, row, TG_COLUMN_SUBJECT) << 32
         | tg_events_get_code (events, row, TG_COLUMN_ITEM);
}

static gboolean
keeps_repeats (const TgSource *source)
{
  return tg_source_get_property (source, TG_PROPERTY_KEEPS_REPEATS) != NULL;
}

static gboolean
has_same_record (const Search *self, guint index, TgRow row)
{
  const GArray *ids = ((const TgSource *) self->contents->sources->pdata[index])->duplicate_ids;
  Source *source = &self->sources[index];

  if (source->duplicate_ids == NULL)
    {
      source->duplicate_ids = g_hash_table_new (tg_event_id_hash, tg_event_id_equal);
      for (guint i = 0; i < ids->len; i++)
        g_hash_table_add (source->duplicate_ids, &g_array_index (ids, TgEventId, i));
    }
  return g_hash_table_contains (source->duplicate_ids, &self->contents->events.ids[row]);
}

static void
remember (TgContents *contents, TgRepeat repeat)
{
  contents->repeats = tg_array_grow (contents->repeats, (contents->n_repeats + 1) * sizeof repeat);
  contents->repeats[contents->n_repeats++] = repeat;
}

static void
pair (Search *self, Candidate *group, guint later, guint earlier)
{
  const TgStatement *repeat = &group[later].statement, *original = &group[earlier].statement;
  TgEventId *ids = self->contents->events.ids;
  Source *source = &self->sources[group[later].source];

  group[earlier].taken_by = group[later].source;
  g_array_append_val (source->repeated_ids, ids[original->row]);
  source->first_repeated = MIN (source->first_repeated, group[earlier].source);
  source->additions |= tg_statement_find_additions (self->contents, repeat, original);
  if (keeps_repeats (self->contents->sources->pdata[group[later].source]))
    return;
  group[later].original = earlier;
  g_array_append_val (self->dropped, repeat->row);
  remember (self->contents, (TgRepeat){ ids[repeat->row], ids[original->row] });
  if (self->originals != NULL)
    g_hash_table_insert (self->originals, &ids[repeat->row], &ids[original->row]);
}

/* Pairs those from @begin to @end, which are of one source, with those before. */
static void
pair_source (Search *self, Candidate *group, guint begin, guint end)
{
  const guint source = group[begin].source;
  guint first_free = 0;

  for (guint i = 0; i < begin; i++)
    if (has_same_record (self, source, group[i].statement.row))
      group[group[i].original].taken_by = source;
  for (guint later = begin; later < end; later++)
    for (guint i = first_free; i < MIN (begin, first_free + MOST_TRIES); i++)
      if (group[i].original != i || group[i].taken_by == source)
        first_free += i == first_free;
      else if (tg_statement_repeats (self->contents, &group[later].statement, &group[i].statement))
        {
          pair (self, group, later, i);
          break;
        }
}

static void
pair_group (Search *self, Candidate *group, guint length)
{
  for (guint i = 0; i < length; i++)
    group[i].original = i;
  for (guint begin = 0, end = 0; begin < length; begin = end)
    {
      while (end < length && group[end].source == group[begin].source)
        end++;
      if (begin > 0 && group[begin].source >= self->first_new)
        pair_source (self, group, begin, end);
    }
}

static int
compare_candidates (gconstpointer first, gconstpointer second)
{
  const Candidate *a = first, *b = second;

  if (a->place != b->place)
    return a->place < b->place ? -1 : 1;
  if (a->hash != b->hash)
    return a->hash < b->hash ? -1 : 1;
  if (a->source != b->source)
    return a->source < b->source ? -1 : 1;
  return tg_row_compare (&a->statement.row, &b->statement.row);
}

/* @group has one time, subject and item. */
static void
search_place (Search *self, Candidate *group, guint length)
{
  TgColumnSet common = G_MAXUINT32;

  for (guint i = 0; i < length; i++)
    {
      group[i].statement = tg_statement_read (self->contents, group[i].statement.row,
                                              self->sources[group[i].source].filled);
      common &= group[i].statement.columns;
    }
  if (length > MOST_UNHASHED)
    {
      for (guint i = 0; i < length; i++)
        group[i].hash = tg_statement_hash (self->contents, &group[i].statement, common);
      qsort (group, length, sizeof *group, compare_candidates);
    }
  for (guint begin = 0, end = 0; begin < length; begin = end)
    {
      while (end < length && group[end].hash == group[begin].hash)
        end++;
      pair_group (self, group + begin, end - begin);
    }
}

/* FALSE only if no two sources, the later a new one, have events of one subject and item here. */
static gboolean
may_hold_repeats (const Search *self, TgRow begin, TgRow end)
{
  const guint first_source = get_source (self, begin);
  gboolean is_mixed = FALSE, has_new = first_source >= self->first_new;
  guint64 places = 0;

  for (TgRow row = begin + 1; row < end && !(is_mixed && has_new); row++)
    {
      is_mixed |= get_source (self, row) != first_source;
      has_new |= get_source (self, row) >= self->first_new;
    }
  for (TgRow row = begin; is_mixed && has_new && row < end; row++)
    {
      const guint64 bit = G_GUINT64_CONSTANT (1)
                          << (get_place (&self->contents->events, row) * 0x9e3779b97f4a7c15 >> 58);

      if ((places & bit) != 0)
        return TRUE;
      places |= bit;
    }
  return FALSE;
}

/* The rows from @first to before @last have one time. */
static void
search_instant (Search *self, TgRow first, TgRow last)
{
  const guint length = last - first;
  Candidate *all = &g_array_index (g_array_set_size (self->candidates, length), Candidate, 0);

  for (TgRow row = first; row < last; row++)
    all[row - first] = (Candidate){ .place = get_place (&self->contents->events, row),
                                    .source = get_source (self, row),
                                    .statement.row = row };
  qsort (all, length, sizeof *all, compare_candidates);
  for (guint begin = 0, end = 0; begin < length; begin = end)
    {
      while (end < length && all[end].place == all[begin].place)
        end++;
      if (all[begin].source != all[end - 1].source)
        search_place (self, all + begin, end - begin);
    }
}

static void
note_additions (TgSource *source, TgColumnSet additions)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if ((additions & TG_COLUMN_BIT (column)) != 0)
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "",
                              tg_column_get_name (column));
  if (names->len > 0)
    tg_source_add_note (source,
                        tg_message_new (N_ ("Its duplicates also give %s, which the case’s events "
                                            "lack. To use this file instead, withdraw the earlier "
                                            "delivery."),
                                        names->str));
}

static void
settle_account (const Search *self, guint index)
{
  const GPtrArray *sources = self->contents->sources;
  const Source *found = &self->sources[index];
  const guint count = found->repeated_ids->len;
  TgSource *source = sources->pdata[index];
  const char *earlier =
      count > 0 ? ((const TgSource *) sources->pdata[found->first_repeated])->path : NULL;

  for (guint i = 0; self->originals != NULL && i < source->duplicate_ids->len; i++)
    {
      TgEventId *id = &g_array_index (source->duplicate_ids, TgEventId, i);
      const TgEventId *original = g_hash_table_lookup (self->originals, id);

      *id = original != NULL ? *original : *id;
    }
  if (count == 0)
    return;
  tg_source_set_property (source, TG_PROPERTY_REPEATS, earlier);
  if (keeps_repeats (source))
    return;
  source->events -= count;
  source->duplicates += count;
  g_array_append_vals (source->duplicate_ids, found->repeated_ids->data, count);
  tg_source_add_note (
      source, tg_message_new (NN_ ("%s event is already in the case, written another way (see %s). "
                                   "It is counted as a duplicate.",
                                   "%s events are already in the case, written another way (see "
                                   "%s). They are counted as duplicates.",
                                   count),
                              TG_COUNT (count), earlier));
  note_additions (source, found->additions);
}

/* Leaves out the origins of events that are gone, and numbers the arrivals anew. */
static void
close_up_origins (TgEvents *events, guint n_arrivals)
{
  g_autofree TgRow *rows = g_new (TgRow, n_arrivals);
  TgEvents earlier = { .origins = g_steal_pointer (&events->origins) };
  guint n_kept = 0;

  memset (rows, 0xff, n_arrivals * sizeof *rows);
  for (TgRow row = 0; row < events->n_rows; row++)
    rows[tg_vector_get (&events->arrivals, row)] = row;
  events->origins = tg_origins_new (NULL);
  for (guint arrival = 0; arrival < n_arrivals; arrival++)
    {
      if (rows[arrival] == TG_ROW_NONE)
        continue;
      tg_vector_set (&events->arrivals, rows[arrival], n_kept++);
      for (guint part = 0; part < TG_N_ORIGIN_PARTS; part++)
        tg_series_append (events->origins->parts[part],
                          &(guint64){ tg_series_get (earlier.origins->parts[part], arrival) }, 1);
    }
  tg_events_clear (&earlier);
}

static void
drop_rows (TgContents *contents, GArray *dropped)
{
  TgEvents all = contents->events;
  g_autofree TgRow *kept = g_new (TgRow, all.n_rows);
  guint n_kept = 0, next = 0;

  g_array_sort (dropped, tg_row_compare);
  for (TgRow row = 0; row < all.n_rows; row++)
    if (next < dropped->len && g_array_index (dropped, TgRow, next) == row)
      next++;
    else
      kept[n_kept++] = row;
  contents->events = (TgEvents){ 0 };
  tg_events_gather (&all, kept, n_kept, &contents->events);
  close_up_origins (&contents->events, all.n_rows);
  tg_events_clear (&all);
}

gboolean
tg_contents_drop_repeats (TgContents *self, guint first_new)
{
  const guint n_sources = self->sources->len;
  const TgTime *times = self->events.times;
  g_autofree Source *sources = g_new0 (Source, n_sources + 1);
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  g_autoptr (GArray) dropped = g_array_new (FALSE, FALSE, sizeof (TgRow));
  g_autoptr (GHashTable) originals = NULL;
  Search search = { self, first_new, sources, candidates, dropped, NULL };
  guint n_with_events = 0;

  for (guint i = 0; i < n_sources; i++)
    {
      const TgSource *source = self->sources->pdata[i];

      sources[i] = (Source){ .filled = tg_source_get_filled_columns (source),
                             .repeated_ids = g_array_new (FALSE, FALSE, sizeof (TgEventId)),
                             .first_repeated = i };
      n_with_events += source->events > 0;
      if (i > first_new && source->duplicates > 0 && originals == NULL)
        search.originals = originals = g_hash_table_new (tg_event_id_hash, tg_event_id_equal);
    }
  for (TgRow begin = 0, end = 0; n_with_events > 1 && begin < self->events.n_rows; begin = end)
    {
      while (end < self->events.n_rows && times[end] == times[begin])
        end++;
      if (end - begin > 1 && may_hold_repeats (&search, begin, end))
        search_instant (&search, begin, end);
    }
  for (guint i = 0; i < n_sources; i++)
    {
      g_clear_pointer (&sources[i].duplicate_ids, g_hash_table_unref);
      if (i >= first_new)
        settle_account (&search, i);
      g_array_unref (sources[i].repeated_ids);
    }
  if (dropped->len > 0)
    drop_rows (self, dropped);

  /* What only a repeat said, such as a mask or another spelling, is no part of the trail. */
  if (self->n_repeats > 0)
    tg_contents_drop_all_unused_texts (self);
  return dropped->len > 0;
}
