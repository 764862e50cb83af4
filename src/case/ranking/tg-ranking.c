/* Gathers each group's reasons from the episodes, the verdicts and the patterns. For a reader who
 * is limited to some sites, the other sites' findings and sizes go into the flags and nowhere else.
 */
#include "case/ranking/tg-ranking.h"

#include "analysis/indicators/tg-choice.h"
#include "analysis/statistics/tg-many-tests.h"
#include "case/queue/tg-queue-view.h"
#include "case/snapshot/tg-analysis.h"
#include "case/snapshot/tg-snapshot-private.h"

#include <math.h>

/* Honest groups differ, so a group's acts are tested against this many times its peers' rate. */
#define AMBER_MARGIN 2
#define RED_MARGIN 3
#define FEWEST_ACTS 3

/* At least this many uncommon episodes, from this many checks, are taken to be no coincidence. */
#define TELLING_EPISODES 3
#define TELLING_CHECKS 2

typedef struct
{
  TgRanking *ranking;
  TgColumn column;
  TgScorecard *peers; /* It has every group's size. */
  gboolean hides_peers;
  GHashTable *indices; /* By key, one more than the group's index. */
} Builder;

static void
clear_group (gpointer group)
{
  g_array_unref (((TgRankedGroup *) group)->reasons);
}

static TgRankedGroup *
find_group (const Builder *self, const char *key)
{
  const guint number = GPOINTER_TO_UINT (g_hash_table_lookup (self->indices, key));

  return number > 0 ? &g_array_index (self->ranking->groups, TgRankedGroup, number - 1) : NULL;
}

static TgRankedGroup *
add_group (const Builder *self, const char *key, const char *label)
{
  GArray *groups = self->ranking->groups;

  if (find_group (self, key) == NULL)
    {
      const TgRankedGroup group = { .key = key,
                                    .label = label,
                                    .reasons = g_array_new (FALSE, FALSE, sizeof (TgReason)),
                                    .high = g_hash_table_lookup (self->ranking->high, key),
                                    .expected_acts = NAN };

      g_array_append_val (groups, group);
      g_hash_table_insert (self->indices, (gpointer) key, GUINT_TO_POINTER (groups->len));
    }
  return find_group (self, key);
}

static void
add_verdicts (const Builder *self)
{
  TG_FOR_EACH (const TgScoredGroup, scored, self->ranking->card->groups)
    {
      TgRankedGroup *group = add_group (self, scored->key, scored->label);

      group->scored = scored;
      for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
        if (scored->scores[id].verdict.flag > TG_FLAG_GREEN)
          g_array_append_val (
              group->reasons,
              ((TgReason){ TG_REASON_VERDICT, scored->scores[id].verdict.flag, .id = id }));
    }
}

/* Whoever has a high finding has a row, even if no indicator counts their work. */
static void
add_unscored (const Builder *self, const GPtrArray *findings)
{
  for (guint i = 0; i < findings->len; i++)
    {
      const TgQueueItem *item = findings->pdata[i];
      const TgFinding *finding = item->finding;
      const char *key = item->status != TG_FINDING_LAPSED
                            ? tg_finding_get_text (finding, finding->trail, self->column)
                            : NULL;
      const TgHighEpisodes *high =
          key != NULL ? g_hash_table_lookup (self->ranking->high, key) : NULL;

      if (high != NULL && high->standing->len > 0)
        add_group (self, key, tg_finding_get_label (finding, finding->trail, self->column));
    }
}

static gboolean
is_explained (const Builder *self, const TgFlaggedSignal *signal)
{
  const TgQueueItem *item =
      signal->finding_id != NULL
          ? tg_queue_find (tg_snapshot_get_queue (self->ranking->snapshot), signal->finding_id)
          : NULL;

  return item != NULL && item->status == TG_FINDING_DECIDED
         && !tg_verdict_has_actions (item->decision->verdict);
}

/* The @family's signal; but once that is explained, any red test of the family that is not. */
static const TgFlaggedSignal *
choose_signal (const Builder *self, const TgPatternSummary *judged, const TgFlaggedSignal *family)
{
  if (is_explained (self, family))
    TG_FOR_EACH (const TgFlaggedSignal, signal, judged->signals)
      if (signal->test->family == family->test->family && !is_explained (self, signal))
        return signal;
  return family;
}

static void
add_signal (const Builder *self, TgRankedGroup *group, const TgFlaggedSignal *signal,
            gboolean shows_figures)
{
  const TgFlag flag = is_explained (self, signal) ? TG_FLAG_GREEN : signal->flag;

  if (flag > TG_FLAG_GREEN)
    group->pattern_score = MAX (group->pattern_score, signal->score);
  g_array_append_val (group->reasons, ((TgReason){ TG_REASON_PATTERN, flag, .test = signal->test,
                                                   .signal = shows_figures ? signal : NULL }));
}

/* NULL for a user who also worked at sites that the reader does not see. */
static const TgPatternSummary *
match_summary (const Builder *self, const GArray *all, const TgPatternSummary *seen)
{
  TG_FOR_EACH (const TgPatternSummary, summary, all)
    if (g_str_equal (summary->key, seen->key))
      return self->column == TG_COLUMN_SITE || summary->n_units == seen->n_units ? summary : NULL;
  return NULL;
}

static void
add_patterns (const Builder *self, TgAnalysis *own, TgAnalysis *all_sites)
{
  const GArray *all = tg_analysis_get_pattern_summaries (all_sites, self->column);

  TG_FOR_EACH (const TgPatternSummary, seen, tg_analysis_get_pattern_summaries (own, self->column))
    {
      const TgPatternSummary *judged = own == all_sites ? seen : match_summary (self, all, seen);
      TgRankedGroup *group = add_group (self, seen->key, seen->label);

      if (judged == NULL)
        continue;
      group->has_patterns = judged->is_judged;
      TG_FOR_EACH (const TgFlaggedSignal, signal, judged->signals)
        if (signal->is_of_family)
          add_signal (self, group, choose_signal (self, judged, signal), own == all_sites);
    }
}

/* Its acts over its fields. */
static TgRatio
get_rate (const Builder *self, const TgScoredGroup *group, gboolean is_standing)
{
  const TgHighEpisodes *high = g_hash_table_lookup (self->ranking->high, group->key);
  const double n_fields = group->scores[TG_INDICATOR_CHANGE_RATE].sum.ratio.n;

  if (high == NULL || n_fields == 0)
    return (TgRatio){ 0, n_fields };
  return (TgRatio){ is_standing ? high->n_standing_acts : high->n_acts, n_fields };
}

/* Peers count with their decided acts too, or clearing one site's queue would flag the next.
 * Returns, for each of the peers' groups, the q at which it has over @margin times their rate. */
static double *
compare_acts (const Builder *self, double margin)
{
  const GArray *peers = self->peers->groups;
  g_autofree double *log_ps = g_new (double, peers->len + 1);
  double *qs = g_new (double, peers->len + 1);
  TgRatio totals[TG_N_ROLE_CLASSES] = { 0 };

  TG_FOR_EACH (const TgScoredGroup, peer, peers)
    {
      const TgRatio all = get_rate (self, peer, FALSE);

      totals[peer->class].y += all.y;
      totals[peer->class].n += all.n;
    }
  for (guint i = 0; i < peers->len; i++)
    {
      const TgScoredGroup *peer = tg_scorecard_get_group (self->peers, i);
      const TgRatio own = get_rate (self, peer, TRUE);
      const TgRatio others = { totals[peer->class].y - get_rate (self, peer, FALSE).y,
                               totals[peer->class].n - own.n };
      const double expected = own.n * tg_ratio_get_value (others);
      TgRankedGroup *group = find_group (self, peer->key);

      log_ps[i] = NAN;
      if (own.n == 0 || others.n == 0)
        continue;
      log_ps[i] = own.y >= FEWEST_ACTS && own.y > margin * expected
                      ? tg_test_poisson (own, (TgRatio){ others.y, others.n / margin }) - G_LN2
                      : 0;
      if (group != NULL)
        group->expected_acts = expected;
    }
  tg_control_discoveries (log_ps, peers->len, qs);
  return qs;
}

static int
count_reasons (const TgRankedGroup *group, TgFlag flag)
{
  int count = 0;

  TG_FOR_EACH (const TgReason, reason, group->reasons)
    count += reason->flag == flag;
  return count;
}

/* @group has its other reasons. An incident or two is what most sites have, and is named without
 * raising a flag. */
static void
add_findings (TgRankedGroup *group, TgFlag compared)
{
  const TgHighEpisodes *high = group->high;
  const double expected = isnan (group->expected_acts) ? 0 : group->expected_acts;
  TgFlag flag = MAX (compared, TG_FLAG_GREEN);

  if (high == NULL || high->standing->len == 0)
    return;
  group->excess = (high->n_standing_acts - expected) / sqrt (expected + 1);
  if (high->n_uncommon >= TELLING_EPISODES && high->n_uncommon_checks >= TELLING_CHECKS
      && high->n_standing_acts >= AMBER_MARGIN * expected)
    flag = count_reasons (group, TG_FLAG_RED) + count_reasons (group, TG_FLAG_AMBER) > 0
               ? TG_FLAG_RED
               : MAX (flag, TG_FLAG_AMBER);
  group->has_too_many = flag > TG_FLAG_GREEN;
  if (high->n_grave > 0 || high->n_issues > 0)
    flag = MAX (flag, TG_FLAG_AMBER);
  g_array_append_val (group->reasons, ((TgReason){ .kind = TG_REASON_FINDINGS, .flag = flag }));
}

static void
weigh_findings (const Builder *self)
{
  g_autofree double *amber_qs = compare_acts (self, AMBER_MARGIN);
  g_autofree double *red_qs = compare_acts (self, RED_MARGIN);
  guint n_members[TG_N_ROLE_CLASSES] = { 0 };

  TG_FOR_EACH (const TgScoredGroup, peer, self->peers->groups)
    n_members[peer->class] += get_rate (self, peer, FALSE).n > 0;
  for (guint i = 0; i < self->peers->groups->len; i++)
    {
      const TgScoredGroup *peer = tg_scorecard_get_group (self->peers, i);
      TgRankedGroup *group = find_group (self, peer->key);

      if (group != NULL && red_qs[i] <= TG_Q_RED && n_members[peer->class] >= TG_FEWEST_GROUPS)
        group->flag = TG_FLAG_RED;
      else if (group != NULL && amber_qs[i] <= TG_Q_AMBER)
        group->flag = TG_FLAG_AMBER;
    }
  TG_FOR_EACH (TgRankedGroup, group, self->ranking->groups)
    {
      add_findings (group, group->flag);
      if (self->hides_peers)
        group->expected_acts = NAN;
    }
}

static int
compare_reasons (gconstpointer a, gconstpointer b)
{
  const TgReason *first = a, *second = b;

  if (first->flag != second->flag)
    return first->flag < second->flag ? 1 : -1;
  return (int) first->kind - (int) second->kind;
}

static void
conclude (TgRankedGroup *group)
{
  g_array_sort (group->reasons, compare_reasons);
  group->flag =
      group->reasons->len > 0 ? g_array_index (group->reasons, TgReason, 0).flag : TG_FLAG_GREEN;
  if (group->flag > TG_FLAG_GREEN || (group->scored != NULL && !isnan (group->scored->risk)))
    return;
  group->flag = group->has_patterns ? TG_FLAG_GREEN : TG_FLAG_INSUFFICIENT;
  g_array_insert_val (group->reasons, group->has_patterns ? group->reasons->len : 0,
                      ((TgReason){ .kind = TG_REASON_TOO_LITTLE, .flag = group->flag }));
}

/* What could not be judged comes before what was found in order. */
static int
compare_groups (gconstpointer a, gconstpointer b)
{
  static const TgFlag order[] = { TG_FLAG_RED, TG_FLAG_AMBER, TG_FLAG_INSUFFICIENT };
  const TgRankedGroup *first = a, *second = b;

  for (gsize i = 0; i < G_N_ELEMENTS (order); i++)
    if (count_reasons (first, order[i]) != count_reasons (second, order[i]))
      return count_reasons (second, order[i]) - count_reasons (first, order[i]);
  if (first->excess != second->excess)
    return first->excess < second->excess ? 1 : -1;
  if (first->pattern_score != second->pattern_score)
    return first->pattern_score < second->pattern_score ? 1 : -1;
  return tg_text_compare_natural (first->key, second->key);
}

/* Adds the findings of the sites that the reader does not see, less those on a masked treatment. */
static void
add_hidden_findings (GPtrArray *findings, const TgSnapshot *snapshot, const TgFilter *wide)
{
  const TgRestriction *restriction = tg_snapshot_get_restriction (snapshot);
  g_autoptr (GPtrArray) all =
      tg_queue_list_in_scope (tg_snapshot_get_queue (tg_snapshot_get_whole (snapshot)), wide);

  for (guint i = 0; i < all->len; i++)
    {
      const TgQueueItem *item = all->pdata[i];
      const TgFinding *finding = item->finding;
      const char *site = item->status != TG_FINDING_LAPSED
                             ? tg_finding_get_text (finding, finding->trail, TG_COLUMN_SITE)
                             : NULL;

      if (site != NULL && !g_strv_contains ((const char *const *) restriction->sites, site)
          && !tg_restriction_blinds_check (restriction, finding->check))
        g_ptr_array_add (findings, (gpointer) item);
    }
}

static gboolean
has_no_row (gpointer key, gpointer high, gpointer indices)
{
  return !g_hash_table_contains (indices, key);
}

static void
keep_chosen (TgRanking *self, const TgFilter *filter)
{
  g_autoptr (GHashTable) keys =
      tg_filter_chooses_rows (filter)
          ? tg_filter_dup_chosen (filter, tg_snapshot_get_measures (self->snapshot), self->by)
          : NULL;

  for (guint i = self->groups->len; i-- > 0;)
    {
      TgRankedGroup *group = &g_array_index (self->groups, TgRankedGroup, i);

      group->rank = i + 1;
      if (keys != NULL && !g_hash_table_contains (keys, group->key))
        g_array_remove_index (self->groups, i);
    }
}

TgRanking *
tg_ranking_new (TgSnapshot *snapshot, const TgFilter *filter, TgSplit by)
{
  TgRanking *self = g_new0 (TgRanking, 1);
  TgAnalysis *own = tg_snapshot_get_analysis (snapshot);
  g_autoptr (TgFilter) wide = tg_filter_widen (filter);
  TgAnalysis *all = by == TG_SPLIT_SITE ? tg_analysis_get_peers (own, wide) : own;
  g_autoptr (TgScorecard) card = tg_analysis_score (own, wide, by);
  g_autoptr (TgScorecard) peers =
      all != own ? tg_analysis_score (all, wide, by) : tg_scorecard_ref (card);
  g_autoptr (GPtrArray) shown = tg_queue_list_in_scope (tg_snapshot_get_queue (snapshot), wide);
  g_autoptr (GPtrArray) counted = g_ptr_array_copy (shown, NULL, NULL);
  g_autoptr (GHashTable) indices = g_hash_table_new (g_str_hash, g_str_equal);
  const Builder builder = { self, tg_split_get_column (by), peers, all != own, indices };

  if (all != own)
    add_hidden_findings (counted, snapshot, wide);
  self->snapshot = tg_snapshot_ref (snapshot);
  self->by = by;
  self->card = tg_scorecard_ref (card);
  self->high = tg_high_episodes_count (counted, builder.column, tg_analysis_count_sites (all));
  self->groups = g_array_new (FALSE, FALSE, sizeof (TgRankedGroup));
  g_array_set_clear_func (self->groups, clear_group);
  add_verdicts (&builder);
  add_unscored (&builder, shown);
  if (tg_filter_is_empty (wide))
    add_patterns (&builder, own, tg_analysis_get_peers (own, wide));
  weigh_findings (&builder);
  g_hash_table_foreach_remove (self->high, has_no_row, indices);
  TG_FOR_EACH (TgRankedGroup, group, self->groups)
    conclude (group);
  g_array_sort (self->groups, compare_groups);
  keep_chosen (self, filter);
  return self;
}

void
tg_ranking_free (TgRanking *self)
{
  g_array_unref (self->groups);
  g_hash_table_unref (self->high);
  tg_scorecard_unref (self->card);
  tg_snapshot_unref (self->snapshot);
  g_free (self);
}

const TgRankedGroup *
tg_ranking_find (const TgRanking *self, const char *key)
{
  TG_FOR_EACH (const TgRankedGroup, group, self->groups)
    if (g_strcmp0 (group->key, key) == 0)
      return group;
  return NULL;
}

guint
tg_ranking_count (const TgRanking *self, TgFlag flag)
{
  guint count = 0;

  TG_FOR_EACH (const TgRankedGroup, group, self->groups)
    count += group->flag == flag;
  return count;
}
