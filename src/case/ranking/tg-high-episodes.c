#include "case/ranking/tg-high-episodes.h"

#include "analysis/checks/tg-signal-findings.h"

#define FEWEST_ROUTINE_SITES 3

/* One group while it is counted. */
typedef struct
{
  TgHighEpisodes high;
  GHashTable *acts, *standing_acts, *uncommon_checks;
  GHashTable *numbers; /* By episode, one more than its index among the standing. */
} Tally;

/* A signal counts as a pattern. */
static const char *
get_key (const TgQueueItem *item, TgColumn column)
{
  const TgFinding *finding = item->finding;
  const char *key = item->status != TG_FINDING_LAPSED && finding->severity == TG_SEVERITY_HIGH
                            && tg_finding_get_pattern_test (finding) == NULL
                        ? tg_finding_get_text (finding, finding->trail, column)
                        : NULL;

  return key != NULL && *key != '\0' ? key : NULL;
}

/* The ids of the routine checks. */
static GHashTable *
find_routine (const GPtrArray *items, guint n_sites)
{
  g_autoptr (GHashTable) sites_by_check =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_hash_table_unref);
  GHashTable *routine = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < items->len; i++)
    {
      const TgQueueItem *item = items->pdata[i];
      const char *site = get_key (item, TG_COLUMN_SITE);
      gpointer check = (gpointer) item->finding->check->id;
      GHashTable *sites = g_hash_table_lookup (sites_by_check, check);

      if (site == NULL)
        continue;
      if (sites == NULL)
        g_hash_table_insert (sites_by_check, check,
                             sites = g_hash_table_new (g_str_hash, g_str_equal));
      g_hash_table_add (sites, (gpointer) site);
      if (g_hash_table_size (sites) >= FEWEST_ROUTINE_SITES
          && 4 * g_hash_table_size (sites) >= n_sites)
        g_hash_table_add (routine, check);
    }
  return routine;
}

static void
free_tally (gpointer data)
{
  Tally *self = data;

  g_array_unref (self->high.standing);
  g_hash_table_unref (self->acts);
  g_hash_table_unref (self->standing_acts);
  g_hash_table_unref (self->uncommon_checks);
  g_hash_table_unref (self->numbers);
  g_free (self);
}

static Tally *
find_tally (GHashTable *by_key, const char *key)
{
  Tally *tally = g_hash_table_lookup (by_key, key);

  if (tally != NULL)
    return tally;
  tally = g_new (Tally, 1);
  *tally = (Tally){ { .standing = g_array_new (FALSE, FALSE, sizeof (TgHighEpisode)) },
                    g_hash_table_new (NULL, NULL),
                    g_hash_table_new (NULL, NULL),
                    g_hash_table_new (g_str_hash, g_str_equal),
                    g_hash_table_new (NULL, NULL) };
  g_hash_table_insert (by_key, (gpointer) key, tally);
  return tally;
}

static TgHighEpisode *
find_standing (Tally *self, const TgEpisode *episode)
{
  GArray *standing = self->high.standing;
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (self->numbers, episode));

  if (number == 0)
    {
      g_array_append_val (standing, ((TgHighEpisode){ .episode = episode }));
      number = standing->len;
      g_hash_table_insert (self->numbers, (gpointer) episode, GUINT_TO_POINTER (number));
    }
  return &g_array_index (standing, TgHighEpisode, number - 1);
}

static void
count_finding (Tally *self, const TgQueueItem *item, GHashTable *routine)
{
  const TgCheck *check = item->finding->check;
  const TgOutline *outline = item->episode->outline;
  const gboolean is_issue =
      item->status == TG_FINDING_DECIDED && item->decision->verdict == TG_VERDICT_ISSUE;
  TgHighEpisode *one;

  self->high.n_acts += g_hash_table_add (self->acts, GUINT_TO_POINTER (item->act));
  if (!is_issue && !tg_queue_item_is_waiting (item))
    return;
  one = find_standing (self, item->episode);
  one->n_acts += g_hash_table_add (self->standing_acts, GUINT_TO_POINTER (item->act));
  one->is_issue |= is_issue;
  if (g_hash_table_contains (routine, check->id))
    return;
  one->is_uncommon = TRUE;
  one->is_grave |= outline->is_grave && check == outline->lead->check;
  g_hash_table_add (self->uncommon_checks, (gpointer) check->id);
}

static int
get_weight (const TgHighEpisode *self)
{
  return 4 * self->is_issue + 2 * self->is_grave + self->is_uncommon;
}

static int
compare_weights (gconstpointer a, gconstpointer b)
{
  const TgHighEpisode *first = a, *second = b;

  if (get_weight (first) != get_weight (second))
    return get_weight (second) - get_weight (first);
  return first->episode->position < second->episode->position ? -1 : 1;
}

static void
sum_up (gpointer key, gpointer data, gpointer unused)
{
  Tally *self = data;

  g_array_sort (self->high.standing, compare_weights);
  self->high.n_uncommon_checks = g_hash_table_size (self->uncommon_checks);
  TG_FOR_EACH (const TgHighEpisode, one, self->high.standing)
    {
      self->high.n_standing_acts += one->n_acts;
      self->high.n_issues += one->is_issue;
      self->high.n_uncommon += one->is_uncommon;
      self->high.n_grave += one->is_grave;
    }
}

GHashTable *
tg_high_episodes_count (const GPtrArray *items, TgColumn column, guint n_sites)
{
  GHashTable *by_key = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_tally);
  g_autoptr (GHashTable) routine = find_routine (items, n_sites);

  for (guint i = 0; i < items->len; i++)
    {
      const char *key = get_key (items->pdata[i], column);

      if (key != NULL)
        count_finding (find_tally (by_key, key), items->pdata[i], routine);
    }
  g_hash_table_foreach (by_key, sum_up, NULL);
  return by_key;
}
