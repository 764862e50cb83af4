/* Which findings rest on the same act. Each finding is tied to one moment only, so none can join
 * two distant acts, and one whose events are spread over months joins none. */
#include "analysis/checks/tg-signal-findings.h"
#include "analysis/episodes/tg-outline-private.h"

/* A sitting is one person's events with no longer pause. */
#define LONGEST_PAUSE (10 * G_TIME_SPAN_MINUTE)
#define LONGEST_ACT G_TIME_SPAN_HOUR

#define N_KEYS 6

/* Findings are joined if their ties have the same keys and are close in time. */
typedef struct
{
  guint32 keys[N_KEYS];
  TgTime time;
  guint finding;
} Tie;

typedef struct
{
  TgSorting *sorting;
  const TgEvents *events;
  GHashTable *by_row; /* One more than the first finding that rests on the row. */
  GArray *saves, *forms, *omissions, *spreads; /* Tie */
} Joiner;

static guint
find_act (guint *acts, guint finding)
{
  while (acts[finding] != finding)
    finding = acts[finding] = acts[acts[finding]];
  return finding;
}

static void
join (const Joiner *self, guint a, guint b)
{
  guint *acts = self->sorting->acts;
  const guint first = find_act (acts, a), second = find_act (acts, b);

  acts[MAX (first, second)] = MIN (first, second);
}

static guint
find_by_row (const Joiner *self, TgRow row)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (self->by_row, GUINT_TO_POINTER (row))) - 1;
}

static void
rest_on (const Joiner *self, guint finding, TgRow row)
{
  const guint other = find_by_row (self, row);

  if (other != TG_INDEX_NONE)
    join (self, finding, other);
  else
    g_hash_table_insert (self->by_row, GUINT_TO_POINTER (row), GUINT_TO_POINTER (finding + 1));
}

/* A day alone does not tell one save from the next, so it ties only what is on one form. */
static void
tie_to_save (const Joiner *self, guint finding, TgRow row)
{
  static const TgColumn columns[N_KEYS] = { TG_COLUMN_USER,  TG_COLUMN_SUBJECT,
                                            TG_COLUMN_VISIT, TG_COLUMN_VISIT_REPEAT,
                                            TG_COLUMN_FORM,  TG_COLUMN_FORM_REPEAT };
  Tie tie = { .time = self->events->times[row], .finding = finding };

  rest_on (self, finding, row);
  if (tie.time == TG_TIME_NONE)
    return;
  for (guint i = 0; i < N_KEYS; i++)
    tie.keys[i] = tg_events_get_code (self->events, row, columns[i]);
  g_array_append_val (self->forms, tie);
  if ((tg_events_get_flags (self->events, row) & TG_FLAG_DATE_ONLY) == 0)
    g_array_append_val (self->saves, ((Tie){ { tie.keys[0], tie.keys[1] }, tie.time, finding }));
}

/* The forms of one visit that all lack the same thing. */
static void
tie_omission (const Joiner *self, guint index)
{
  const TgFinding *finding = self->sorting->findings[index];
  const TgRow row = finding->key_row;

  if (tg_finding_get_owner (finding, TG_COLUMN_FORM) != NULL
      && tg_finding_get_owner (finding, TG_COLUMN_VISIT) != NULL)
    g_array_append_val (self->omissions,
                        ((Tie){ { g_str_hash (finding->check->id),
                                  tg_events_get_code (self->events, row, TG_COLUMN_SUBJECT),
                                  tg_events_get_code (self->events, row, TG_COLUMN_VISIT),
                                  tg_events_get_code (self->events, row, TG_COLUMN_VISIT_REPEAT) },
                                0,
                                index }));
}

/* Someone unlisted and untrained is one matter, however long they worked: both findings rest on
 * the very same values. */
static void
tie_spread (const Joiner *self, guint index, TgRows rows)
{
  guint32 first = TG_ROW_NONE, last = 0, count = 0, hash = 0;

  TG_FOR_EACH_ROW (row, rows)
    if (tg_event_type_is_value (tg_events_get_type (self->events, row)))
      {
        first = MIN (first, row);
        last = row;
        hash = hash * 31 + row;
        count++;
      }
  if (count > 0)
    g_array_append_val (self->spreads, ((Tie){ { first, last, count, hash }, 0, index }));
}

/* Takes the first sitting off @rows, which are not empty. */
static TgRows
take_sitting (const TgEvents *events, TgRows *rows)
{
  const TgRow *begin = rows->begin, *end = begin + 1;

  while (end < rows->end && events->times[*end] != TG_TIME_NONE
         && events->times[*end] - events->times[end[-1]] <= LONGEST_PAUSE
         && tg_events_get_code (events, *end, TG_COLUMN_USER)
                == tg_events_get_code (events, *begin, TG_COLUMN_USER))
    end++;
  rows->begin = end;
  return (TgRows){ begin, end };
}

static void
join_within (const Joiner *self, TgRows sitting)
{
  guint first = TG_INDEX_NONE;

  TG_FOR_EACH_ROW (row, sitting)
    {
      const guint finding = find_by_row (self, row);

      if (first == TG_INDEX_NONE)
        first = finding;
      else if (finding != TG_INDEX_NONE)
        join (self, first, finding);
    }
}

/* A wide finding is part of an act only if one short sitting holds three quarters of its events. */
static void
place_wide (const Joiner *self, guint index)
{
  const TgFinding *finding = self->sorting->findings[index];
  const gboolean is_burst = (self->sorting->manners[index].flags & TG_MANNER_BURST) != 0;
  const TgRow *begin = (const TgRow *) (gconstpointer) finding->rows->data;
  TgRows left = { begin, begin + finding->rows->len }, longest = { begin, begin };

  tie_spread (self, index, left);
  while (left.begin < left.end)
    {
      const TgRows sitting = take_sitting (self->events, &left);

      if (is_burst)
        join_within (self, sitting);
      if (tg_rows_count (sitting) > tg_rows_count (longest))
        longest = sitting;
    }
  if (!is_burst
      && (tg_rows_count (longest) < finding->rows->len - finding->rows->len / 4
          || self->events->times[longest.end[-1]] - self->events->times[*longest.begin]
                 > LONGEST_ACT))
    return;
  TG_FOR_EACH_ROW (row, longest)
    rest_on (self, index, row);
  if (tg_finding_get_owner (finding, TG_COLUMN_SUBJECT) != NULL)
    tie_to_save (self, index, longest.end[-1]);
}

static void
join_signals (const Joiner *self, const GArray *signals)
{
  const TgFinding *const *findings = self->sorting->findings;

  TG_FOR_EACH (const guint, index, signals)
    for (const guint *other = (gconstpointer) signals->data; other < index; other++)
      if (tg_signal_findings_share_habit (findings[*index], findings[*other]))
        join (self, *index, *other);
}

static int
compare_ties (gconstpointer a, gconstpointer b)
{
  const Tie *first = a, *second = b;
  const int order = memcmp (first->keys, second->keys, sizeof first->keys);

  return order != 0 ? order : (first->time > second->time) - (first->time < second->time);
}

/* Frees @ties. */
static void
join_ties (const Joiner *self, GArray *ties, GTimeSpan longest_pause)
{
  const Tie *start = NULL;

  g_array_sort (ties, compare_ties);
  TG_FOR_EACH (const Tie, tie, ties)
    if (start != NULL && memcmp (start->keys, tie->keys, sizeof tie->keys) == 0
        && tie->time - tie[-1].time <= longest_pause && tie->time - start->time <= LONGEST_ACT)
      join (self, start->finding, tie->finding);
    else
      start = tie;
  g_array_unref (ties);
}

static gboolean
has_events (const TgFinding *finding)
{
  return finding->rows->len > 0 && finding->key_row != TG_ROW_NONE;
}

void
tg_sorting_find_acts (TgSorting *self)
{
  g_autoptr (GHashTable) by_row = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) signals = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (GArray) wide = g_array_new (FALSE, FALSE, sizeof (guint));
  const Joiner joiner = { self,
                          self->study->events,
                          by_row,
                          g_array_new (FALSE, FALSE, sizeof (Tie)),
                          g_array_new (FALSE, FALSE, sizeof (Tie)),
                          g_array_new (FALSE, FALSE, sizeof (Tie)),
                          g_array_new (FALSE, FALSE, sizeof (Tie)) };

  for (guint i = 0; i < self->n_findings; i++)
    {
      self->acts[i] = i;
      self->nexts[i] = TG_INDEX_NONE;
      if (i >= self->n_standing)
        continue;
      if ((self->manners[i].flags & TG_MANNER_SIGNAL) != 0)
        g_array_append_val (signals, i);
      else if (!has_events (self->findings[i]))
        continue;
      else if ((self->manners[i].flags & TG_MANNER_OMISSION) != 0)
        tie_omission (&joiner, i);
      else if (tg_finding_is_wide (self->findings[i]))
        g_array_append_val (wide, i);
      else
        tie_to_save (&joiner, i, self->findings[i]->key_row);
    }
  join_signals (&joiner, signals);
  TG_FOR_EACH (const guint, index, wide)
    place_wide (&joiner, *index);
  join_ties (&joiner, joiner.saves, TG_SAME_ACTION);
  join_ties (&joiner, joiner.forms, LONGEST_PAUSE);
  join_ties (&joiner, joiner.omissions, 0);
  join_ties (&joiner, joiner.spreads, 0);

  for (guint i = self->n_findings; i-- > 0;)
    {
      const guint act = self->acts[i] = find_act (self->acts, i);

      if (act == i)
        continue;
      self->nexts[i] = self->nexts[act];
      self->nexts[act] = i;
    }
}
