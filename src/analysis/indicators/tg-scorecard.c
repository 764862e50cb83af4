/* Sums each indicator by group, judges it, and ranks the groups. */
#include "analysis/indicators/tg-scorecard.h"

#include "analysis/indicators/tg-verdicts.h"
#include "analysis/tg-need.h"
#include "core/tg-i18n.h"

#include <math.h>

double
tg_scores_get_risk (const TgScore scores[TG_N_INDICATORS])
{
  TgRatio weights = { 0, 0 };
  guint n_verdicts = 0;

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      const int weight = tg_indicator_get (id)->topic == TG_TOPIC_SAFETY ? 2 : 1;
      const TgFlag flag = scores[id].verdict.flag;

      if (flag < TG_FLAG_GREEN)
        continue;
      weights.y += weight * (int) (flag - TG_FLAG_GREEN);
      weights.n += weight * 2;
      n_verdicts++;
    }
  return n_verdicts >= TG_FEWEST_VERDICTS ? 100 * tg_ratio_get_value (weights) : NAN;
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

/* By user: the class of staff under which most of their events fall. */
static guint8 *
class_users (const TgStudy *study)
{
  const guint n_users = tg_study_count_codes (study, TG_COLUMN_USER);
  g_autofree guint32 *counts = g_new0 (guint32, (gsize) n_users * TG_N_ROLE_CLASSES);
  guint8 *classes = g_new0 (guint8, n_users);

  for (TgRow row = 0; row < study->events->n_rows; row++)
    counts[(gsize) tg_study_get_code (study, row, TG_COLUMN_USER) * TG_N_ROLE_CLASSES
           + study->classes[row]]++;
  for (TgCode user = 0; user < n_users; user++)
    {
      const guint32 *own = counts + (gsize) user * TG_N_ROLE_CLASSES;

      for (TgRoleClass known = TG_ROLE_UNKNOWN + 1; known < TG_ROLE_PATIENT; known++)
        if (own[known] > (classes[user] != TG_ROLE_UNKNOWN ? own[classes[user]] : 0))
          classes[user] = (guint8) known;
    }
  return classes;
}

/* Returns, by the split's number, each group's index or TG_INDEX_NONE. */
static guint32 *
add_groups (TgScorecard *self, const TgSelection *selection, TgSum *const *sums)
{
  const TgMeasures *measures = selection->measures;
  const guint n_numbers = tg_split_count_groups (self->by, measures);
  g_autofree guint8 *classes = self->by == TG_SPLIT_USER ? class_users (measures->study) : NULL;
  guint32 *indices = g_new (guint32, n_numbers + 1);

  for (guint number = 0; number <= n_numbers; number++)
    indices[number] = TG_INDEX_NONE;
  for (guint number = 1; number < n_numbers; number++)
    if (is_scored (measures, self->by, sums, number))
      {
        TgScoredGroup group = { .key = g_strdup (tg_split_get_key (self->by, measures, number)),
                                .label = g_strdup (tg_split_get_label (self->by, measures, number)),
                                .members = dup_members (selection, self->by, number),
                                .class = classes != NULL ? classes[number] : TG_ROLE_UNKNOWN };

        for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
          group.scores[id].sum = sums[id][number];
        indices[number] = self->groups->len;
        g_array_append_val (self->groups, group);
      }
  return indices;
}

static void
give_published_flags (TgScorecard *self, TgIndicatorId id, const TgPlan *plan)
{
  g_autofree TgScore *scores = g_new0 (TgScore, self->groups->len + 1);

  for (guint i = 0; i < self->groups->len; i++)
    scores[i] = tg_scorecard_get_group (self, i)->scores[id];
  self->norms[id] = tg_scores_judge (scores, self->groups->len, id, plan);
  for (guint i = 0; i < self->groups->len; i++)
    g_array_index (self->groups, TgScoredGroup, i).scores[id] = scores[i];
}

static void
give_verdicts (TgScorecard *self, const TgSelection *selection, const guint32 *indices)
{
  GArray *parts[TG_N_INDICATORS];

  tg_selection_dup_parts (selection, self->by, parts);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (parts[id] != NULL)
      TG_FOR_EACH (TgPart, part, parts[id])
        part->group = indices[part->group];
  tg_verdicts_give (self->groups, parts, selection->measures->study->plan);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    g_clear_pointer (&parts[id], g_array_unref);
}

/* A group whose risk is withheld comes last, unless it has a flag. */
static double
get_order (const TgScoredGroup *group)
{
  return fmax (group->risk, group->n_red + group->n_amber > 0 ? G_MINDOUBLE : -1);
}

static int
compare_risks (gconstpointer a, gconstpointer b)
{
  const TgScoredGroup *first = a;
  const TgScoredGroup *second = b;
  const double gap = get_order (second) - get_order (first);

  if (gap != 0)
    return gap > 0 ? 1 : -1;
  if (first->n_red != second->n_red)
    return first->n_red < second->n_red ? 1 : -1;
  return tg_text_compare_natural (first->key, second->key);
}

static void
sort_by_risk (TgScorecard *self)
{
  TG_FOR_EACH (TgScoredGroup, group, self->groups)
    {
      group->risk = tg_scores_get_risk (group->scores);
      group->n_red = group->n_amber = 0;
      for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
        {
          group->n_red += group->scores[id].verdict.flag == TG_FLAG_RED;
          group->n_amber += group->scores[id].verdict.flag == TG_FLAG_AMBER;
        }
    }
  g_array_sort (self->groups, compare_risks);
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
tg_scorecard_new_empty (void)
{
  TgScorecard *self = g_atomic_rc_box_new0 (TgScorecard);

  self->groups = g_array_new (FALSE, FALSE, sizeof (TgScoredGroup));
  g_array_set_clear_func (self->groups, clear_group);
  return self;
}

TgScorecard *
tg_scorecard_translate (TgScorecard *self)
{
  self->why_empty = _ (self->why_empty);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (self->lacks[id] != NULL)
      self->lacks[id] = _ (self->lacks[id]);
  return self;
}

typedef struct
{
  const TgSelection *selection;
  TgSplit by;
  TgSum **sums;
} Summing;

static void
sum_fields (gpointer data)
{
  const Summing *self = data;
  g_autofree TgFieldCounts *counts =
      tg_selection_count_fields (self->selection, self->by, TG_ALL_TIME);

  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (self->selection->measures->measures[id].basis == TG_BASIS_FIELDS)
      self->sums[id] = tg_selection_sum (self->selection, id, self->by, TG_ALL_TIME, counts);
}

static void
sum_observations (TgIndicatorId id, gpointer data)
{
  const Summing *self = data;

  self->sums[id] = tg_selection_sum (self->selection, id, self->by, TG_ALL_TIME, NULL);
}

TgScorecard *
tg_scorecard_new (const TgSelection *selection, TgSplit by)
{
  const TgMeasures *measures = selection->measures;
  TgScorecard *self = tg_scorecard_new_empty ();
  g_autofree guint32 *indices = NULL;
  TgSum *sums[TG_N_INDICATORS];

  self->by = by;
  self->why_empty = explain_emptiness (measures, by);
  tg_selection_share_out (selection, sum_fields, sum_observations,
                          &(Summing){ selection, by, sums });
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      self->lacks[id] = tg_selection_get_lack (selection, id, by);
      self->n_skipped[id] = measures->measures[id].n_skipped;
    }
  indices = add_groups (self, selection, sums);
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    {
      if (self->lacks[id] == NULL)
        give_published_flags (self, id, measures->study->plan);
      g_free (sums[id]);
    }
  give_verdicts (self, selection, indices);
  sort_by_risk (self);
  return self;
}

/* A site's sums are its own, and are taken too: a wait runs to the last event of the whole study.
 * A user or a country that reaches beyond the sites keeps the verdict on the part that is seen. */
static void
adopt_verdict (TgScore *score, const TgScore *whole, TgSplit by)
{
  if (by != TG_SPLIT_SITE && score->sum.ratio.n != whole->sum.ratio.n)
    return;
  score->sum = whole->sum;
  score->verdict =
      (TgCellVerdict){ whole->verdict.flag, whole->verdict.ground, FALSE, NAN, NAN, NAN };
}

void
tg_scorecard_adopt_verdicts (TgScorecard *self, const TgScorecard *all_sites, const TgPlan *plan)
{
  self->has_hidden_peers = TRUE;

  /* A site that reports no adverse event has a rate all the same, where others report some. */
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (self->by == TG_SPLIT_SITE && all_sites->lacks[id] == NULL)
      self->lacks[id] = NULL;
  TG_FOR_EACH (TgScoredGroup, group, self->groups)
    {
      const TgScoredGroup *whole = tg_scorecard_find_group (all_sites, group->key);

      for (TgIndicatorId id = 0; whole != NULL && id < TG_N_INDICATORS; id++)
        if (self->lacks[id] == NULL)
          adopt_verdict (&group->scores[id], &whole->scores[id], self->by);
    }
  for (TgIndicatorId id = 0; id < TG_N_INDICATORS; id++)
    if (self->lacks[id] == NULL)
      give_published_flags (self, id, plan);
  sort_by_risk (self);
}

TgScorecard *
tg_scorecard_ref (TgScorecard *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  TgScorecard *self = data;

  g_array_unref (self->groups);
  g_clear_pointer (&self->whole, tg_scorecard_unref);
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
