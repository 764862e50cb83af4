/* Gathers acts into habits: first each user's, then of what is left each site's, or the other way
 * round where the fault is the site's. */
#include "analysis/episodes/tg-outline-private.h"

/* One owner's findings of one check and severity. */
typedef struct
{
  const TgCheck *check;
  TgSeverity severity;
  gboolean has_lapsed;
  TgColumn by;
  const char *owner;

  guint n_all;
  guint n_counted;  /* Those in free acts, where an act that must stand apart counts once. */
  guint last_apart; /* One more than the last such act. */
  guint n_acts;     /* That would join its habit. */
  guint outline;    /* One more than the index. */
  GArray *days;
} Tally;

static guint
hash_tally (gconstpointer data)
{
  const Tally *self = data;

  return g_direct_hash (self->check) * 31 + (self->owner != NULL ? g_str_hash (self->owner) : 0);
}

static gboolean
tallies_equal (gconstpointer a, gconstpointer b)
{
  const Tally *first = a, *second = b;

  return first->check == second->check && first->severity == second->severity
         && first->has_lapsed == second->has_lapsed && first->by == second->by
         && g_strcmp0 (first->owner, second->owner) == 0;
}

static void
free_tally (gpointer tally)
{
  g_clear_pointer (&((Tally *) tally)->days, g_array_unref);
  g_free (tally);
}

/* NULL where the finding can be no part of a habit in this round. */
static Tally *
find_tally (GHashTable *tallies, const TgSorting *sorting, guint index, gboolean is_first_round)
{
  const TgFinding *finding = sorting->findings[index];
  const TgMannerFlags flags = sorting->manners[index].flags;
  const TgColumn by =
      is_first_round == ((flags & TG_MANNER_OF_SITE) != 0) ? TG_COLUMN_SITE : TG_COLUMN_USER;
  const Tally key = { .check = finding->check,
                      .severity = finding->severity,
                      .has_lapsed = index >= sorting->n_standing,
                      .by = by,
                      .owner = tg_finding_get_owner (finding, by) };
  Tally *tally;

  if ((flags & TG_MANNER_NO_HABIT) != 0 || (by == TG_COLUMN_USER && key.owner == NULL))
    return NULL;
  tally = g_hash_table_lookup (tallies, &key);
  if (tally == NULL)
    g_hash_table_add (tallies, tally = g_memdup2 (&key, sizeof key));
  return tally;
}

static gboolean
is_rarer (const Tally *a, const Tally *b)
{
  return a->n_counted != b->n_counted ? a->n_counted < b->n_counted
                                      : strcmp (a->check->id, b->check->id) < 0;
}

/* The finding by which @act joins a habit: the rarest of its gravest that are habitual. An act
 * stands apart, and has none, if anything high or wide in it is not habitual. */
static guint
choose_habit (const TgSorting *sorting, Tally *const *tallies, guint act)
{
  guint chosen = TG_INDEX_NONE;

  TG_FOR_EACH_OF_ACT (member, sorting, act)
    {
      const TgFinding *finding = sorting->findings[member];
      const Tally *tally = tallies[member];

      if (tally == NULL || tally->n_counted < TG_FEWEST_FOR_HABIT)
        {
          if (finding->severity == TG_SEVERITY_HIGH || tg_finding_is_wide (finding)
              || (sorting->manners[member].flags & TG_MANNER_NO_HABIT) != 0)
            return TG_INDEX_NONE;
        }
      else if (finding->severity == sorting->findings[act]->severity
               && (chosen == TG_INDEX_NONE || is_rarer (tally, tallies[chosen])))
        chosen = member;
    }
  return chosen;
}

/* Sixty findings of one mass change do not make a habit of its author's two other edits. */
static void
discount_acts_apart (const TgSorting *sorting, Tally *const *tallies, guint *choices)
{
  for (guint act = 0; act < sorting->n_findings; act++)
    if (tg_sorting_is_free_act (sorting, act))
      choices[act] = choose_habit (sorting, tallies, act);
  for (guint act = 0; act < sorting->n_findings; act++)
    if (tg_sorting_is_free_act (sorting, act) && choices[act] == TG_INDEX_NONE)
      TG_FOR_EACH_OF_ACT (member, sorting, act)
        if (tallies[member] != NULL)
          {
            tallies[member]->n_counted -= tallies[member]->last_apart == act + 1;
            tallies[member]->last_apart = act + 1;
          }
}

static guint
outline_habit (TgSorting *sorting, Tally *tally, guint lead)
{
  const TgHabit habit = { .by = tally->by,
                          .owner = tally->owner,
                          .n_findings = tally->n_all,
                          .occasions = tally->has_lapsed ? TG_OCCASIONS_NONE
                                                         : sorting->manners[lead].occasions };
  const char *const names[] = { tally->check->id, tg_severity_get_name (tally->severity),
                                tg_column_get_name (tally->by), tally->owner,
                                tally->has_lapsed ? "lapsed" : "" };

  tally->days = g_array_new (FALSE, FALSE, sizeof (TgDay));
  return tg_sorting_add_outline (
      sorting, (TgOutline){ .kind = TG_EPISODE_HABIT, .habit = g_memdup2 (&habit, sizeof habit) },
      lead, names, G_N_ELEMENTS (names));
}

static void
measure_habits (const TgSorting *sorting, GHashTable *all, Tally *const *tallies,
                TgOccasionCounter *counter)
{
  g_autoptr (GHashTable) n_by_check = g_hash_table_new (NULL, NULL);
  GHashTableIter iter;
  gpointer key;

  for (guint i = 0; i < sorting->n_standing; i++)
    {
      const TgFinding *finding = sorting->findings[i];
      const TgDay day = tg_study_get_day (sorting->study, finding->key_row);
      const guint count = GPOINTER_TO_UINT (g_hash_table_lookup (n_by_check, finding->check));

      g_hash_table_insert (n_by_check, (gpointer) finding->check, GUINT_TO_POINTER (count + 1));
      if (tallies[i] != NULL && tallies[i]->days != NULL && day != TG_DAY_NONE
          && (sorting->manners[i].flags & TG_MANNER_UNDATED) == 0)
        g_array_append_val (tallies[i]->days, day);
    }
  for (g_hash_table_iter_init (&iter, all); g_hash_table_iter_next (&iter, &key, NULL);)
    {
      const Tally *tally = key;

      if (tally->outline > 0)
        tg_habit_measure (g_array_index (sorting->outlines, TgOutline, tally->outline - 1).habit,
                          counter, tally->days,
                          GPOINTER_TO_UINT (g_hash_table_lookup (n_by_check, tally->check)));
    }
}

static void
run_round (TgSorting *sorting, TgOccasionCounter *counter, gboolean is_first)
{
  g_autoptr (GHashTable) all = g_hash_table_new_full (hash_tally, tallies_equal, free_tally, NULL);
  g_autofree Tally **tallies = g_new (Tally *, sorting->n_findings);
  g_autofree guint *choices = g_new0 (guint, sorting->n_findings);

  for (guint i = 0; i < sorting->n_findings; i++)
    if ((tallies[i] = find_tally (all, sorting, i, is_first)) != NULL)
      {
        tallies[i]->n_all++;
        tallies[i]->n_counted += tg_sorting_is_free_act (sorting, sorting->acts[i]);
      }
  discount_acts_apart (sorting, tallies, choices);
  for (guint act = 0; act < sorting->n_findings; act++)
    {
      choices[act] = tg_sorting_is_free_act (sorting, act) ? choose_habit (sorting, tallies, act)
                                                           : TG_INDEX_NONE;
      if (choices[act] != TG_INDEX_NONE)
        tallies[choices[act]]->n_acts++;
    }
  for (guint act = 0; act < sorting->n_findings; act++)
    {
      Tally *tally = choices[act] != TG_INDEX_NONE ? tallies[choices[act]] : NULL;

      /* One save is an act, however many fields it touched. */
      if (tally == NULL || tally->n_acts < 2)
        continue;
      if (tally->outline == 0)
        tally->outline = outline_habit (sorting, tally, choices[act]) + 1;
      sorting->indices[act] = tally->outline - 1;
    }
  measure_habits (sorting, all, tallies, counter);
}

void
tg_sorting_find_habits (TgSorting *self)
{
  g_autoptr (TgOccasionCounter) counter = tg_occasion_counter_new (self->study);

  tg_sorting_single_out_users (self, counter);
  run_round (self, counter, TRUE);
  run_round (self, counter, FALSE);
}
