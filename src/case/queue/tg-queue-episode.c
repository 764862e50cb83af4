#include "case/queue/tg-queue-episode.h"

const char *
tg_episode_kind_get_name (TgEpisodeKind kind)
{
  static const char *const names[] = { "act", "habit", "chance" };

  return names[kind];
}

static void
free_episode (gpointer episode)
{
  g_ptr_array_unref (((TgEpisode *) episode)->items);
  g_free (episode);
}

static TgEpisode *
new_episode (const TgOutline *outline)
{
  const TgEpisode episode = { .id = outline->id,
                              .kind = outline->kind,
                              .severity = outline->lead->severity,
                              .items = g_ptr_array_sized_new (1),
                              .outline = outline };

  return g_memdup2 (&episode, sizeof episode);
}

static void
add_item (TgEpisode *self, TgQueueItem *item)
{
  const gboolean is_waiting = tg_queue_item_is_waiting (item);

  item->episode = self;
  g_ptr_array_add (self->items, item);
  self->has_lapsed = item->status == TG_FINDING_LAPSED;
  self->n_waiting += is_waiting;
  self->n_new += is_waiting && item->is_new;
  self->n_issues +=
      item->status == TG_FINDING_DECIDED && item->decision->verdict == TG_VERDICT_ISSUE;
}

/* Whether the item at @index is its episode's first of a check at the episode's severity. */
static gboolean
begins_leading_check (const TgEpisode *self, guint index)
{
  const TgFinding *finding = ((const TgQueueItem *) self->items->pdata[index])->finding;

  return finding->severity == self->severity
         && (index == 0
             || ((const TgQueueItem *) self->items->pdata[index - 1])->finding->check
                    != finding->check);
}

/* Each of an episode's gravest checks adds one over the number of episodes that it leads. In a
 * grave episode each counts thrice. */
static double *
weigh_rarity (const GPtrArray *episodes)
{
  g_autoptr (GHashTable) spreads = g_hash_table_new (NULL, NULL);
  double *weights = g_new0 (double, episodes->len + 1);

  for (int is_counted = FALSE; is_counted <= TRUE; is_counted++)
    for (guint i = 0; i < episodes->len; i++)
      {
        const TgEpisode *episode = episodes->pdata[i];

        for (guint j = 0; j < episode->items->len && !episode->has_lapsed; j++)
          if (begins_leading_check (episode, j))
            {
              const TgCheck *check =
                  ((const TgQueueItem *) episode->items->pdata[j])->finding->check;
              const guint spread = GPOINTER_TO_UINT (g_hash_table_lookup (spreads, check));

              if (is_counted)
                weights[i] += (episode->outline->is_grave ? 3.0 : 1.0) / spread;
              else
                g_hash_table_insert (spreads, (gpointer) check, GUINT_TO_POINTER (spread + 1));
            }
      }
  return weights;
}

static int
get_band (const TgEpisode *self)
{
  return (self->has_lapsed * (TG_SEVERITY_LOW + 1) + (int) self->severity) * 2
         + (self->kind == TG_EPISODE_CHANCE);
}

static int
compare_risks (gconstpointer a, gconstpointer b, gpointer weights)
{
  const TgEpisode *first = *(const TgEpisode *const *) a, *second = *(const TgEpisode *const *) b;
  const double *weight = weights;

  if (get_band (first) != get_band (second))
    return get_band (first) - get_band (second);
  if (weight[first->position] != weight[second->position])
    return weight[first->position] < weight[second->position] ? 1 : -1;
  return (first->items->pdata[0] > second->items->pdata[0])
         - (first->items->pdata[0] < second->items->pdata[0]);
}

GPtrArray *
tg_episodes_new (TgOutliner outliner, TgQueueItem *items, guint n_items, TgOutlines **outlines)
{
  g_autofree const TgFinding **findings = g_new (const TgFinding *, n_items);
  GPtrArray *episodes = g_ptr_array_new_with_free_func (free_episode);
  g_autofree double *weights = NULL;
  guint n_standing = 0;

  for (guint i = 0; i < n_items; i++)
    {
      findings[i] = items[i].finding;
      n_standing += items[i].status != TG_FINDING_LAPSED;
    }
  *outlines = outliner.outline (&(TgQueued){ findings, n_items, n_standing }, outliner.data);
  TG_FOR_EACH (const TgOutline, outline, (*outlines)->all)
    {
      TgEpisode *episode = new_episode (outline);

      episode->position = episodes->len;
      g_ptr_array_add (episodes, episode);
    }
  for (guint i = 0; i < n_items; i++)
    {
      items[i].act = (*outlines)->acts[i];
      add_item (episodes->pdata[(*outlines)->indices[i]], &items[i]);
    }
  weights = weigh_rarity (episodes);
  g_ptr_array_sort_with_data (episodes, compare_risks, weights);
  for (guint i = 0; i < episodes->len; i++)
    ((TgEpisode *) episodes->pdata[i])->position = i;
  return episodes;
}

static int
compare_positions (gconstpointer a, gconstpointer b)
{
  const guint first = (*(const TgEpisode *const *) a)->position;
  const guint second = (*(const TgEpisode *const *) b)->position;

  return (first > second) - (first < second);
}

GPtrArray *
tg_queue_list_episodes (const GPtrArray *items)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  GPtrArray *episodes = g_ptr_array_new ();

  for (guint i = 0; i < items->len; i++)
    {
      gpointer episode = (gpointer) ((const TgQueueItem *) items->pdata[i])->episode;

      if (g_hash_table_add (seen, episode))
        g_ptr_array_add (episodes, episode);
    }
  g_ptr_array_sort (episodes, compare_positions);
  return episodes;
}

/* A finding with the key that all share, or NULL. */
static const TgFinding *
find_shared (const TgEpisode *self, TgColumn column)
{
  const TgFinding *first = NULL;
  const char *shared = NULL;

  for (guint i = 0; i < self->items->len; i++)
    {
      const TgFinding *finding = ((const TgQueueItem *) self->items->pdata[i])->finding;
      const char *key = tg_finding_get_text (finding, finding->trail, column);

      if (key == NULL || *key == '\0')
        continue;
      if (shared != NULL && !g_str_equal (shared, key))
        return NULL;
      first = shared == NULL ? finding : first;
      shared = key;
    }
  return first;
}

const char *
tg_episode_get_key (const TgEpisode *self, TgColumn column)
{
  const TgFinding *finding = find_shared (self, column);

  return finding != NULL ? tg_finding_get_text (finding, finding->trail, column) : NULL;
}

const char *
tg_episode_get_label (const TgEpisode *self, TgColumn column)
{
  const TgFinding *finding = find_shared (self, column);

  return finding != NULL ? tg_finding_get_label (finding, finding->trail, column) : NULL;
}

TgFindingStatus
tg_episode_get_status (const TgEpisode *self)
{
  TgFindingStatus status = TG_FINDING_OPEN;

  if (self->n_waiting == 0)
    return self->has_lapsed ? TG_FINDING_LAPSED : TG_FINDING_DECIDED;
  for (guint i = 0; i < self->items->len && status != TG_FINDING_CONFLICT; i++)
    {
      const TgQueueItem *item = self->items->pdata[i];

      if (item->status == TG_FINDING_CONFLICT || item->status == TG_FINDING_CHANGED)
        status = item->status;
    }
  return status;
}

const TgDecision *
tg_episode_get_decision (const TgEpisode *self)
{
  const TgDecision *gravest = NULL;

  for (guint i = 0; i < self->items->len; i++)
    {
      const TgDecision *decision = ((const TgQueueItem *) self->items->pdata[i])->decision;

      if (decision != NULL && (gravest == NULL || decision->verdict > gravest->verdict))
        gravest = decision;
    }
  return gravest;
}

static TgEpisodeCheck *
find_check (GArray *checks, const TgFinding *finding)
{
  TG_FOR_EACH (TgEpisodeCheck, known, checks)
    if (known->check == finding->check)
      return known;
  g_array_append_val (checks, ((TgEpisodeCheck){ finding->check, finding->severity, 0 }));
  return &g_array_index (checks, TgEpisodeCheck, checks->len - 1);
}

GArray *
tg_episode_list_checks (const TgEpisode *self)
{
  GArray *checks = g_array_new (FALSE, FALSE, sizeof (TgEpisodeCheck));

  find_check (checks, self->outline->lead);
  for (guint i = 0; i < self->items->len; i++)
    find_check (checks, ((const TgQueueItem *) self->items->pdata[i])->finding)->n_findings++;
  return checks;
}
