/* A count of events is that of its own filter, so that it opens exactly what it says. */
#include "analysis/fitness/tg-fitness.h"

#include "analysis/fitness/tg-unjoined.h"
#include "core/tg-i18n.h"

static const struct
{
  const char *name;
  const char *title;
} topics[TG_N_FITNESS_TOPICS] = {
  [TG_FITNESS_KIND] = { "kind", N_ ("Kinds of Audit Trail") },
  [TG_FITNESS_SHARE] = { "share", N_ ("How Complete the Events Are") },
  [TG_FITNESS_ACTION] = { "unmapped-action", N_ ("Actions That Are Not Understood") },
  [TG_FITNESS_RECORDS] = { "records", N_ ("Records That Gave No New Event") },
  [TG_FITNESS_UNJOINED] = { "unjoined", N_ ("Ids That the Files Do Not Share") },
};

/* An event is of the first kind that lists its type, else the first that lists its category. */
static const struct
{
  const char *name;
  const char *label;
  const char *members[9];
} kinds[] = {
  { "design", N_ ("Study design and its changes"), { "DESIGN", "GOVERNANCE", "AI_AGENT" } },
  { "clinical",
    N_ ("Clinical data and its review"),
    { "DATA_ENTRY", "REVIEW", "SUBJECT", "CONSENT", "ASSESSMENT", "SAFETY", "CODING",
      "OVERRIDE" } },
  { "queries", N_ ("Queries"), { "QUERY" } },
  { "user-administration", N_ ("Users and roles"), { "AUTHORIZATION" } },
  { "authentication", N_ ("Logins"), { "AUTHENTICATION" } },
  { "data-access",
    N_ ("Views and exports"),
    { "EXPORT", "VIEW", "FORM_OPENED", "CONSENT_VIEWED", "METADATA_DIFF_VIEWED" } },
  { "system", N_ ("System events"), { "SYSTEM" } },
  { "imports", N_ ("Data imports"), { "IMPORT_COMPLETED", "IMPORT_FAILED" } },
};

/* An event falls short if its column has, or with @is_wanted lacks, one of the values. */
static const struct
{
  const char *name;
  const char *label;
  gboolean is_of_changes;
  TgColumn column;
  gboolean is_wanted;
  const char *values[4];
} shares[] = {
  { "time", N_ ("Events with a readable time"), FALSE, TG_COLUMN_TIME_BASIS, FALSE, { "undated" } },
  { "zone",
    N_ ("Events whose time zone is known"),
    FALSE,
    TG_COLUMN_TIME_BASIS,
    FALSE,
    { "assumed-utc", "date-only", "undated" } },
  { "user", N_ ("Events that name a user"), FALSE, TG_COLUMN_USER, FALSE, { "" } },
  { "reason", N_ ("Changes that give a reason"), TRUE, TG_COLUMN_REASON, FALSE, { "" } },
  { "old-value",
    N_ ("Changes that state the old value"),
    TRUE,
    TG_COLUMN_OLD_VALUE_ORIGIN,
    TRUE,
    { "stated" } },
};

const char *
tg_fitness_topic_get_name (TgFitnessTopic topic)
{
  return topics[topic].name;
}

const char *
tg_fitness_topic_get_title (TgFitnessTopic topic)
{
  return _ (topics[topic].title);
}

static TgFitnessLine *
add_line (TgFitness *self, TgFitnessTopic topic, const char *name, const char *label, guint64 count)
{
  const TgFitnessLine line = {
    .topic = topic, .name = g_strdup (name), .label = g_strdup (label), .count = count
  };

  g_array_append_val (self->lines, line);
  return &g_array_index (self->lines, TgFitnessLine, self->lines->len - 1);
}

static guint
count_events (const TgTrail *trail, const TgFilter *filter)
{
  g_autoptr (GArray) rows = tg_trail_select (trail, filter, NULL);

  return rows->len;
}

/* -1 if no kind lists @member. */
static int
find_kind (const char *member)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_strv_contains (kinds[i].members, member))
      return (int) i;
  return -1;
}

/* Returns its count. */
static guint64
add_kind (TgFitness *self, const TgSummary *summary, int kind, const char *name, const char *label)
{
  TgFitnessLine *line = add_line (self, TG_FITNESS_KIND, name, label, 0);

  line->filter = tg_filter_new ();
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    {
      const int named = find_kind (tg_event_type_get_name (type));

      if (summary->by_type[type] == 0
          || (named >= 0 ? named : find_kind (tg_event_type_get_category (type))) != kind)
        continue;
      line->count += summary->by_type[type];
      tg_filter_add (line->filter, TG_COLUMN_TYPE, tg_event_type_get_name (type), FALSE);
    }
  return line->count;
}

/* They add up to all events. */
static void
add_kinds (TgFitness *self, const TgSummary *summary)
{
  guint64 n_listed = 0;

  for (int i = 0; i < (int) G_N_ELEMENTS (kinds); i++)
    n_listed += add_kind (self, summary, i, kinds[i].name, _ (kinds[i].label));
  if (n_listed < summary->events)
    add_kind (self, summary, -1, "other", _ ("Events of no known kind"));
}

static void
add_shares (TgFitness *self, const TgTrail *trail, const TgSummary *summary)
{
  static const TgEventType changes[] = { TG_EVENT_ITEM_VALUE_MODIFIED,
                                         TG_EVENT_ITEM_VALUE_DELETED };

  for (gsize i = 0; i < G_N_ELEMENTS (shares); i++)
    {
      TgFitnessLine *line =
          add_line (self, TG_FITNESS_SHARE, shares[i].name, _ (shares[i].label), 0);

      line->filter = tg_filter_new ();
      line->total = shares[i].is_of_changes ? 0 : summary->events;
      for (gsize j = 0; shares[i].is_of_changes && j < G_N_ELEMENTS (changes); j++)
        {
          line->total += summary->by_type[changes[j]];
          tg_filter_add (line->filter, TG_COLUMN_TYPE, tg_event_type_get_name (changes[j]), FALSE);
        }
      for (const char *const *value = shares[i].values; *value != NULL; value++)
        tg_filter_add (line->filter, shares[i].column, *value, shares[i].is_wanted);
      line->count = line->total - count_events (trail, line->filter);
    }
}

static void
add_actions (TgFitness *self, const TgTrail *trail)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgDictionary *words = tg_trail_get_dictionary (trail, TG_COLUMN_SOURCE_TYPE);
  g_autofree guint *counts = g_new0 (guint, tg_dictionary_get_size (words));
  g_autofree gboolean *is_unknown = g_new0 (gboolean, tg_dictionary_get_size (words));

  for (TgRow row = 0; row < events->n_rows; row++)
    {
      const TgCode word = tg_events_get_code (events, row, TG_COLUMN_SOURCE_TYPE);

      counts[word]++;
      is_unknown[word] |= (tg_events_get_flags (events, row) & TG_FLAG_ACTION_UNKNOWN) != 0;
    }
  for (TgCode word = TG_CODE_EMPTY + 1; word < tg_dictionary_get_size (words); word++)
    if (is_unknown[word])
      {
        const char *text = tg_dictionary_get (words, word);
        TgFitnessLine *line = add_line (self, TG_FITNESS_ACTION, text, text, counts[word]);

        line->filter = tg_filter_new ();
        tg_filter_add (line->filter, TG_COLUMN_SOURCE_TYPE, text, FALSE);
      }
}

static void
add_records (TgFitness *self, const TgTrail *trail)
{
  guint64 duplicates = 0, rejected = 0, unread = 0, unmapped = 0;

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      duplicates += source->duplicates;
      rejected += source->rejected;
      unread += g_str_equal (source->format, "attachment");
      unmapped += tg_source_wants_mapping (source);
    }
  add_line (self, TG_FITNESS_RECORDS, "duplicates", _ ("Records that an earlier file had brought"),
            duplicates);
  add_line (self, TG_FITNESS_RECORDS, "rejected", _ ("Records rejected"), rejected);
  add_line (self, TG_FITNESS_RECORDS, "unmapped-files", _ ("Files whose columns need mapping"),
            unmapped);
  add_line (self, TG_FITNESS_RECORDS, "unread-files", _ ("Files kept but not read"), unread);
}

static void
clear_line (gpointer data)
{
  TgFitnessLine *line = data;

  g_free (line->name);
  g_free (line->label);
  g_free (line->likely);
  g_clear_pointer (&line->filter, tg_filter_free);
}

TgFitness *
tg_fitness_new (const TgTrail *trail)
{
  TgFitness *self = g_new (TgFitness, 1);
  TgSummary summary;

  tg_trail_summarize (trail, NULL, &summary);
  *self = (TgFitness){ summary.first, summary.last,
                       g_array_new (FALSE, FALSE, sizeof (TgFitnessLine)) };
  g_array_set_clear_func (self->lines, clear_line);
  add_kinds (self, &summary);
  add_shares (self, trail, &summary);
  add_actions (self, trail);
  add_records (self, trail);
  tg_find_unjoined_keys (trail, self->lines);
  return self;
}

void
tg_fitness_free (TgFitness *self)
{
  g_array_unref (self->lines);
  g_free (self);
}
