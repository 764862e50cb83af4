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

  /* Each is set once. What can be cancelled needs a lock of its own. */
  TgStudy *study;
  TgMeasures *measures;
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
    self->scored_deliveries = tg_deliveries_score (tg_analysis_get_measures (self),
                                                   MOST_SCORED_DELIVERIES, progress, error);
  return self->scored_deliveries;
}
