/* Sums each indicator by group, judges it, and ranks the groups. */
#include "analysis/indicators/tg-scorecard.h"

#include "analysis/tg-need.h"
#include "core/tg-i18n.h"

#include <math.h>

double
tg_scores_get_risk (const TgScore scores[TG_N_INDICATORS])
{
  TgRatio weights = { 0, 0 };

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      const int weight = tg_indicator_get (id)->topic == TG_TOPIC_SAFETY ? 2 : 1;
      const TgFlag worst = tg_score_get_worst (&scores[id]);

      if (worst < TG_FLAG_GREEN)
        continue;
      weights.y += weight * (int) (worst - TG_FLAG_GREEN);
      weights.n += weight * 2;
    }
  return 100 * tg_ratio_get_value (weights);
}

static GStrv
dup_members (const TgSelection *selection, TgSplit by, guint group)
{
  const TgMeasures *measures = selection->measures;
  g_autoptr (GStrvBuilder) members = g_strv_builder_new ();

  if (by != TG_SPLIT_COUNTRY)
    g_strv_builder_add (members, tg_split_get_key (by, measures, group));
  for (TgCode site = 0; by == TG_SPLIT_COUNTRY && site < measures->study->site_keys->len; site++)
    if (measures->study->site_countries[site] == group && selection->has_sites[site])
      g_strv_builder_add (members, measures->study->site_keys->pdata[site]);
  return g_strv_builder_end (members);
}

/* Users who are not staff have no peers among them. */
static gboolean
is_scored (const TgMeasures *measures, TgSplit by, TgSum *const *sums, guint group)
{
  if (by == TG_SPLIT_USER && !measures->is_staff[group])
    return FALSE;
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (sums[id][group].ratio.n > 0)
      return TRUE;
  return FALSE;
}

static void
add_groups (TgScorecard *self, const TgSelection *selection, TgSum *const *sums)
{
  const TgMeasures *measures = selection->measures;

  for (guint number = 1; number < tg_split_count_groups (self->by, measures); number++)
    if (is_scored (measures, self->by, sums, number))
      {
        TgScoredGroup group = { .key = g_strdup (tg_split_get_key (self->by, measures, number)),
                                .label = g_strdup (tg_split_get_label (self->by, measures, number)),
                                .members = dup_members (selection, self->by, number) };

        for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
          group.scores[id].sum = sums[id][number];
        g_array_append_val (self->groups, group);
      }
}

static void
judge (TgScorecard *self, TgIndicatorId id, const TgPlan *plan)
{
  g_autofree TgScore *scores = g_new0 (TgScore, self->groups->len + 1);

  for (guint i = 0; i < self->groups->len; i++)
    scores[i] = tg_scorecard_get_group (self, i)->scores[id];
  self->norms[id] = tg_scores_judge (scores, self->groups->len, id, plan);
  for (guint i = 0; i < self->groups->len; i++)
    {
      TgScoredGroup *group = &g_array_index (self->groups, TgScoredGroup, i);

      group->scores[id] = scores[i];
      group->n_red += tg_score_get_worst (&scores[i]) == TG_FLAG_RED;
      group->n_amber += tg_score_get_worst (&scores[i]) == TG_FLAG_AMBER;
    }
}

static int
compare_risks (gconstpointer a, gconstpointer b)
{
  const TgScoredGroup *first = a;
  const TgScoredGroup *second = b;
  const double gap = fmax (second->risk, -1) - fmax (first->risk, -1);

  if (gap != 0)
    return gap > 0 ? 1 : -1;
  if (first->n_red != second->n_red)
    return first->n_red < second->n_red ? 1 : -1;
  return tg_text_compare_natural (first->key, second->key);
}

static void
clear_group (gpointer data)
{
  TgScoredGroup *group = data;

  g_free (group->key);
  g_free (group->label);
  g_strfreev (group->members);
}

static const char *
explain_emptiness (const TgMeasures *measures, TgSplit by)
{
  if (tg_split_count_groups (by, measures) > TG_CODE_EMPTY + 1)
    return _ ("Nothing that an indicator counts is in scope.");
  if (by == TG_SPLIT_COUNTRY)
    return _ (
        "No site's country is known. Ask for the sites table with countries, or for SDTM DM.");
  return tg_need_get_request (by == TG_SPLIT_SITE ? TG_NEED_SITES : TG_NEED_ORIGINATORS);
}

TgScorecard *
tg_scorecard_new (const TgSelection *selection, TgSplit by)
{
  g_autofree TgFieldCounts *counts = tg_selection_count_fields (selection, by, TG_ALL_TIME);

  return tg_scorecard_new_with_counts (selection, by, counts);
}

TgScorecard *
tg_scorecard_new_with_counts (const TgSelection *selection, TgSplit by, const TgFieldCounts *counts)
{
  const TgMeasures *measures = selection->measures;
  TgScorecard *self = g_atomic_rc_box_new0 (TgScorecard);
  TgSum *sums[TG_N_INDICATORS];

  self->by = by;
  self->groups = g_array_new (FALSE, FALSE, sizeof (TgScoredGroup));
  g_array_set_clear_func (self->groups, clear_group);
  self->why_empty = explain_emptiness (measures, by);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      sums[id] = tg_selection_sum (selection, id, by, TG_ALL_TIME, counts);
      self->lacks[id] = tg_selection_get_lack (selection, id, by);
      self->n_skipped[id] = measures->measures[id].n_skipped;
    }
  add_groups (self, selection, sums);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      if (self->lacks[id] == NULL)
        judge (self, id, measures->study->plan);
      g_free (sums[id]);
    }
  TG_FOR_EACH (TgScoredGroup, group, self->groups)
    group->risk = tg_scores_get_risk (group->scores);
  g_array_sort (self->groups, compare_risks);
  return self;
}

TgScorecard *
tg_scorecard_ref (TgScorecard *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer self)
{
  g_array_unref (((TgScorecard *) self)->groups);
}

void
tg_scorecard_unref (TgScorecard *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

const TgScoredGroup *
tg_scorecard_find_group (const TgScorecard *self, const char *key)
{
  TG_FOR_EACH (const TgScoredGroup, group, self->groups)
    if (g_strcmp0 (group->key, key) == 0)
      return group;
  return NULL;
}
