#include "case/ranking/tg-acts.h"

#include "analysis/checks/tg-signal-findings.h"

#define FEWEST_ROUTINE_SITES 3

enum
{
  ACT_SEEN = 1 << 0,
  ACT_STANDING = 1 << 1,
  ACT_ISSUE = 1 << 2,
  ACT_UNCOMMON = 1 << 3,
};

/* Findings rest on the same act if their last events are one save: by one user, for one subject, at
 * one moment. */
static char *
name_act (const TgFinding *finding)
{
  const TgEvents *events = tg_trail_get_events (finding->trail);
  TgRow last;

  if (finding->rows->len == 0)
    return g_strdup (finding->id);
  last = g_array_index (finding->rows, TgRow, finding->rows->len - 1);
  if (events->times[last] == TG_TIME_NONE)
    return g_strdup_printf ("%u", last);
  return g_strdup_printf ("%" G_GINT64_FORMAT " %u %u", events->times[last],
                          tg_events_get_code (events, last, TG_COLUMN_USER),
                          tg_events_get_code (events, last, TG_COLUMN_SUBJECT));
}

/* A signal is no act, and counts as a pattern. */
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

/* The set of strings that @sets has for @key, which is made if need be. */
static GHashTable *
find_set (GHashTable *sets, const char *key, GDestroyNotify free_member)
{
  GHashTable *set = g_hash_table_lookup (sets, key);

  if (set == NULL)
    {
      set = g_hash_table_new_full (g_str_hash, g_str_equal, free_member, NULL);
      g_hash_table_insert (sets, (gpointer) key, set);
    }
  return set;
}

static GHashTable *
new_sets (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_hash_table_unref);
}

static guint
classify (const TgQueueItem *item, GHashTable *sites_by_check, guint n_sites)
{
  const guint spread =
      g_hash_table_size (find_set (sites_by_check, item->finding->check->id, NULL));
  const gboolean is_waiting = tg_queue_item_is_waiting (item);
  const gboolean is_issue =
      !is_waiting && item->decision != NULL && item->decision->verdict == TG_VERDICT_ISSUE;

  if (!is_waiting && !is_issue)
    return ACT_SEEN;
  return ACT_SEEN | ACT_STANDING | (is_issue ? ACT_ISSUE : 0)
         | (spread < FEWEST_ROUTINE_SITES || 4 * spread < n_sites ? ACT_UNCOMMON : 0);
}

static void
free_acts (gpointer acts)
{
  g_ptr_array_unref (((TgActs *) acts)->items);
  g_free (acts);
}

static TgActs *
find_acts (GHashTable *by_key, const char *key)
{
  TgActs *acts = g_hash_table_lookup (by_key, key);

  if (acts == NULL)
    {
      acts = g_new0 (TgActs, 1);
      acts->items = g_ptr_array_new ();
      g_hash_table_insert (by_key, (gpointer) key, acts);
    }
  return acts;
}

/* @known has the bits of each act that is counted already. */
static void
count_finding (TgActs *acts, GHashTable *known, const TgQueueItem *item, guint bits)
{
  char *act = name_act (item->finding);
  const guint before = GPOINTER_TO_UINT (g_hash_table_lookup (known, act));
  const guint fresh = bits & ~before;

  g_hash_table_insert (known, act, GUINT_TO_POINTER (before | bits));
  acts->n_all += (fresh & ACT_SEEN) != 0;
  acts->n_standing += (fresh & ACT_STANDING) != 0;
  acts->n_issues += (fresh & ACT_ISSUE) != 0;
  acts->n_uncommon += (fresh & ACT_UNCOMMON) != 0;
  if ((bits & ACT_STANDING) != 0)
    g_ptr_array_add (acts->items, (gpointer) item);
}

GHashTable *
tg_acts_count (const GPtrArray *items, TgColumn column, guint n_sites)
{
  GHashTable *by_key = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_acts);
  g_autoptr (GHashTable) sites_by_check = new_sets ();
  g_autoptr (GHashTable) checks_by_key = new_sets ();
  g_autoptr (GHashTable) acts_by_key = new_sets ();

  for (guint i = 0; i < items->len; i++)
    {
      const TgQueueItem *item = items->pdata[i];
      const char *site = get_key (item, TG_COLUMN_SITE);

      if (site != NULL)
        g_hash_table_add (find_set (sites_by_check, item->finding->check->id, NULL),
                          (gpointer) site);
    }
  for (int wants_uncommon = TRUE; wants_uncommon >= FALSE; wants_uncommon--)
    for (guint i = 0; i < items->len; i++)
      {
        const TgQueueItem *item = items->pdata[i];
        const char *key = get_key (item, column);
        const guint bits = key != NULL ? classify (item, sites_by_check, n_sites) : 0;
        TgActs *acts;

        if (key == NULL || ((bits & ACT_UNCOMMON) != 0) != wants_uncommon)
          continue;
        acts = find_acts (by_key, key);
        count_finding (acts, find_set (acts_by_key, key, g_free), item, bits);
        if (wants_uncommon
            && g_hash_table_add (find_set (checks_by_key, key, NULL),
                                 (gpointer) item->finding->check->id))
          acts->n_uncommon_checks++;
      }
  return by_key;
}
