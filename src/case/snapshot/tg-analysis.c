/* A restricted analysis takes its own locks before those of the whole, never after. */
#include "case/snapshot/tg-analysis.h"

#include "analysis/indicators/tg-deliveries.h"
#include "analysis/proposals/tg-catalog.h"
#include "case/evidence/tg-not-held.h"

#define MOST_SCORED_DELIVERIES 12

struct _TgAnalysis
{
  TgTrail *trail;
  TgPlan *plan;
  GStrv warnings;
  TgAnalysis *whole; /* With the restriction, NULL unless it is restricted. */
  TgRestriction *restriction;
  TgAnalysis *all_sites; /* NULL unless it is limited to some. */

  /* Each is set once. What can be cancelled needs a lock of its own. */
  TgStudy *study;
  TgMeasures *measures;
  TgScorecard *scorecards[TG_N_SCORED_SPLITS];
  TgPatterns *site_patterns, *user_patterns; /* Only where they are withheld. */
  GMutex results_mutex, deliveries_mutex;
  TgResults *results;
  GArray *scored_deliveries;
};

static GStrv
dup_warnings (const TgTrail *trail, const TgPlan *plan)
{
  g_auto (GStrv) of_plan = tg_catalog_dup_warnings (NULL, plan);
  g_auto (GStrv) of_trail = tg_trail_dup_warnings (trail);
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();

  g_strv_builder_addv (warnings, (const char **) of_trail);
  g_strv_builder_addv (warnings, (const char **) of_plan);
  return g_strv_builder_end (warnings);
}

TgAnalysis *
tg_analysis_new (TgTrail *trail, TgPlan *plan)
{
  TgAnalysis *self = g_atomic_rc_box_new0 (TgAnalysis);

  self->trail = tg_trail_ref (trail);
  self->plan = tg_plan_ref (plan);
  self->warnings = dup_warnings (trail, plan);
  g_mutex_init (&self->results_mutex);
  g_mutex_init (&self->deliveries_mutex);
  return self;
}

static TgAnalysis *
analyse_all_sites (TgAnalysis *whole, TgStudy *blinded)
{
  TgAnalysis *self;

  if (blinded == tg_analysis_get_study (whole))
    return tg_analysis_ref (whole);
  self = tg_analysis_new (blinded->trail, whole->plan);
  self->study = tg_study_ref (blinded);
  return self;
}

TgAnalysis *
tg_analysis_restrict (TgAnalysis *whole, const TgViewer *viewer, TgAnalysis *earlier)
{
  TgRestriction *restriction;
  TgAnalysis *self;

  if (earlier != NULL && earlier->whole == whole
      && tg_restriction_suits (earlier->restriction, viewer))
    return tg_analysis_ref (earlier);
  restriction = viewer->refusal != NULL
                    ? tg_restriction_new_hiding_all (whole->trail, whole->plan)
                    : tg_restriction_new (tg_analysis_get_study (whole), viewer);
  self = tg_analysis_new (restriction->trail, whole->plan);
  self->whole = tg_analysis_ref (whole);
  self->restriction = restriction;
  if (restriction->all_sites != NULL)
    self->all_sites = analyse_all_sites (whole, restriction->all_sites);
  return self;
}

TgAnalysis *
tg_analysis_ref (TgAnalysis *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_analysis (gpointer data)
{
  TgAnalysis *self = data;

  g_clear_pointer (&self->scored_deliveries, g_array_unref);
  g_clear_pointer (&self->results, tg_results_unref);
  g_clear_pointer (&self->site_patterns, tg_patterns_unref);
  g_clear_pointer (&self->user_patterns, tg_patterns_unref);
  for (TgSplit by = 0; by < TG_N_SCORED_SPLITS; by++)
    g_clear_pointer (&self->scorecards[by], tg_scorecard_unref);
  g_clear_pointer (&self->all_sites, tg_analysis_unref);
  g_clear_pointer (&self->measures, tg_measures_unref);
  g_clear_pointer (&self->study, tg_study_unref);
  g_clear_pointer (&self->restriction, tg_restriction_free);
  g_clear_pointer (&self->whole, tg_analysis_unref);
  g_mutex_clear (&self->deliveries_mutex);
  g_mutex_clear (&self->results_mutex);
  g_strfreev (self->warnings);
  tg_plan_unref (self->plan);
  tg_trail_unref (self->trail);
}

void
tg_analysis_unref (TgAnalysis *self)
{
  g_atomic_rc_box_release_full (self, clear_analysis);
}

TgTrail *
tg_analysis_get_trail (const TgAnalysis *self)
{
  return self->trail;
}

TgPlan *
tg_analysis_get_plan (const TgAnalysis *self)
{
  return self->plan;
}

GStrv
tg_analysis_get_warnings (const TgAnalysis *self)
{
  return self->warnings;
}

const TgRestriction *
tg_analysis_get_restriction (const TgAnalysis *self)
{
  return self->restriction;
}

TgStudy *
tg_analysis_get_study (TgAnalysis *self)
{
  if (g_once_init_enter (&self->study))
    g_once_init_leave (&self->study, tg_study_new (self->trail, self->plan));
  return self->study;
}

TgMeasures *
tg_analysis_get_measures (TgAnalysis *self)
{
  if (g_once_init_enter (&self->measures))
    g_once_init_leave (&self->measures, tg_measures_new (tg_analysis_get_study (self)));
  return self->measures;
}

TgPatterns *
tg_analysis_get_patterns (TgAnalysis *self, TgColumn by)
{
  TgPatterns **patterns = by == TG_COLUMN_SITE ? &self->site_patterns : &self->user_patterns;

  /* Among only some sites, the verdicts would not be the ones that everyone else is given. */
  if (self->all_sites == NULL)
    return tg_study_get_patterns (tg_analysis_get_study (self), by);
  if (g_once_init_enter (patterns))
    g_once_init_leave (patterns, tg_patterns_new_withheld (tg_analysis_get_study (self), by));
  return *patterns;
}

TgPatterns *
tg_analysis_get_all_patterns (TgAnalysis *self, TgColumn by)
{
  return tg_analysis_get_patterns (self->all_sites != NULL ? self->all_sites : self, by);
}

guint32
tg_analysis_match_group (TgAnalysis *self, TgColumn by, guint32 index)
{
  const TgCohort *own = tg_patterns_get_cohort (tg_analysis_get_patterns (self, by));
  const TgCohort *all = tg_patterns_get_cohort (tg_analysis_get_all_patterns (self, by));
  const TgCohortGroup *group = tg_cohort_get_group (own, index);
  const guint32 match = all != own ? tg_cohort_find_group (all, group->key) : index;

  if (match != TG_INDEX_NONE && by == TG_COLUMN_USER
      && tg_cohort_get_group (all, match)->units->len != group->units->len)
    return TG_INDEX_NONE;
  return match;
}

TgAnalysis *
tg_analysis_get_peers (TgAnalysis *self, const TgFilter *wide)
{
  g_autoptr (TgFilter) timeless = tg_filter_copy (wide);

  timeless->from = timeless->to = TG_TIME_NONE;
  return self->all_sites != NULL && tg_filter_is_empty (timeless) ? self->all_sites : self;
}

static TgScorecard *
make_scorecard (TgAnalysis *self, const TgFilter *wide, TgSplit by)
{
  g_autoptr (TgSelection) selection =
      tg_selection_new (tg_analysis_get_measures (self), wide, NULL);
  TgAnalysis *peers = tg_analysis_get_peers (self, wide);
  g_autoptr (TgScorecard) all_sites = peers != self ? tg_analysis_score (peers, wide, by) : NULL;
  TgScorecard *card = tg_scorecard_new (selection, by);

  if (all_sites != NULL)
    tg_scorecard_adopt_verdicts (card, all_sites, self->plan);
  return card;
}

TgScorecard *
tg_analysis_score (TgAnalysis *self, const TgFilter *wide, TgSplit by)
{
  if (!tg_filter_is_empty (wide))
    return make_scorecard (self, wide, by);
  if (g_once_init_enter (&self->scorecards[by]))
    g_once_init_leave (&self->scorecards[by], make_scorecard (self, wide, by));
  return tg_scorecard_ref (self->scorecards[by]);
}

GArray *
tg_analysis_score_deliveries (TgAnalysis *self, guint most, const TgProgress *progress,
                              GError **error)
{
  g_autoptr (GArray) deliveries =
      tg_deliveries_score (tg_analysis_get_measures (self), most, progress, error);
  g_autoptr (GArray) all_sites = NULL;

  if (deliveries == NULL || deliveries->len == 0 || self->all_sites == NULL)
    return g_steal_pointer (&deliveries);
  all_sites = tg_analysis_score_deliveries (self->all_sites, most, progress, error);
  if (all_sites == NULL)
    return NULL;
  TG_FOR_EACH (TgScoredDelivery, own, deliveries)
    TG_FOR_EACH (const TgScoredDelivery, whole, all_sites)
      for (TgSplit by = 0; by < TG_N_SCORED_SPLITS && g_strcmp0 (own->name, whole->name) == 0; by++)
        tg_scorecard_adopt_verdicts (own->scorecards[by], whole->scorecards[by], self->plan);
  return g_steal_pointer (&deliveries);
}

static TgResults *
make_results (TgAnalysis *self, const TgProgress *progress, GError **error)
{
  TgResults *whole;

  if (self->whole == NULL)
    return tg_results_new_for_study (tg_analysis_get_study (self), progress, error);
  whole = tg_analysis_get_results (self->whole, progress, error);
  return whole != NULL ? tg_restriction_make_results (self->restriction, whole,
                                                      tg_analysis_get_study (self), progress, error)
                       : NULL;
}

TgResults *
tg_analysis_get_results (TgAnalysis *self, const TgProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->results_mutex);

  if (self->results == NULL)
    g_atomic_pointer_set (&self->results, make_results (self, progress, error));
  return self->results;
}

gboolean
tg_analysis_has_results (TgAnalysis *self)
{
  return g_atomic_pointer_get (&self->results) != NULL;
}

GArray *
tg_analysis_get_scored_deliveries (TgAnalysis *self, const TgProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->deliveries_mutex);

  if (self->scored_deliveries == NULL)
    self->scored_deliveries =
        tg_analysis_score_deliveries (self, MOST_SCORED_DELIVERIES, progress, error);
  return self->scored_deliveries;
}
