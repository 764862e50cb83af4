/* A restricted analysis takes its own locks before those of the whole, never after. */
#include "analysis/fitness/tg-key-warnings.h"
#include "analysis/proposals/tg-catalog.h"
#include "case/cache/tg-kept-restriction.h"
#include "case/cache/tg-kept-scores.h"
#include "case/evidence/tg-not-held.h"
#include "case/snapshot/tg-analysis-private.h"
#include "core/tg-language.h"
#include "plan/tg-plan-reads.h"
#include "study/tg-study-cache.h"

static gpointer
make_key_warnings (gpointer analysis)
{
  const TgAnalysis *self = analysis;

  tg_plan_note_read (self->whole != NULL ? NULL : "zones", NULL);
  return tg_trail_dup_key_warnings (self->trail);
}

static GStrv
dup_warnings (TgAnalysis *self)
{
  const TgCacheKey key = tg_analysis_make_key (self, &tg_messages_kind, TG_WARNINGS_ENTRY);
  g_autoptr (TgMessages) of_keys = tg_cache_obtain (self->cache, &key, make_key_warnings, self);
  g_auto (GStrv) of_plan = tg_catalog_dup_warnings (NULL, self->plan);
  g_auto (GStrv) of_trail = tg_trail_dup_warnings (self->trail);
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();

  g_strv_builder_addv (warnings, (const char **) of_trail);
  for (guint i = 0; i < of_keys->len; i++)
    g_strv_builder_add (warnings, tg_messages_get_text (of_keys, i));
  g_strv_builder_addv (warnings, (const char **) of_plan);
  return g_strv_builder_end (warnings);
}

/* Takes @scope. */
static TgAnalysis *
analysis_new (TgTrail *trail, TgPlan *plan, TgCache *cache, char *scope)
{
  TgAnalysis *self = g_atomic_rc_box_new0 (TgAnalysis);

  self->trail = trail != NULL ? tg_trail_ref (trail) : NULL;
  self->plan = tg_plan_ref (plan);
  self->cache = tg_cache_ref (cache);
  self->scope = scope;
  g_mutex_init (&self->results_mutex);
  g_mutex_init (&self->deliveries_mutex);
  return self;
}

TgAnalysis *
tg_analysis_new (TgTrail *trail, TgPlan *plan, TgCache *cache)
{
  return analysis_new (trail, plan, cache, tg_cache_dup_scope (NULL, NULL));
}

static TgAnalysis *
analyse_all_sites (TgAnalysis *whole, const TgRestriction *restriction)
{
  TgAnalysis *self;

  if (restriction->blinded == NULL)
    return tg_analysis_ref (whole);
  self = analysis_new (NULL, whole->plan, whole->cache,
                       tg_cache_dup_scope (restriction->blinded, NULL));
  self->whole = tg_analysis_ref (whole);
  self->blinded = g_strdupv (restriction->blinded);
  if (restriction->all_sites != NULL)
    self->study = tg_study_ref (restriction->all_sites);
  return self;
}

/* Takes @restriction. */
static TgAnalysis *
new_restricted (TgAnalysis *whole, TgRestriction *restriction)
{
  TgAnalysis *self =
      analysis_new (restriction->trail, whole->plan, restriction->hides_all ? NULL : whole->cache,
                    tg_cache_dup_scope (restriction->blinded, restriction->sites));

  self->whole = tg_analysis_ref (whole);
  self->restriction = restriction;
  if (restriction->sites != NULL)
    self->all_sites = analyse_all_sites (whole, restriction);
  return self;
}

TgAnalysis *
tg_analysis_restrict_afresh (TgAnalysis *whole, GStrv blinded, GStrv sites)
{
  TgAnalysis *self = new_restricted (
      whole, tg_restriction_new (tg_analysis_get_study (whole),
                                 &(TgViewer){ .blinded = blinded, .sites = sites }));

  self->has_unkept_restriction = TRUE;
  return self;
}

TgAnalysis *
tg_analysis_restrict (TgAnalysis *whole, const TgViewer *viewer, TgAnalysis *earlier)
{
  g_autofree char *scope = tg_cache_dup_scope (viewer->blinded, viewer->sites);
  TgRestriction *kept;
  TgAnalysis *self;

  if (earlier != NULL && earlier->whole == whole
      && tg_restriction_suits (earlier->restriction, viewer))
    return tg_analysis_ref (earlier);
  if (viewer->refusal != NULL)
    return new_restricted (whole, tg_restriction_new_hiding_all (whole->trail, whole->plan));
  kept = tg_cache_recall_restriction (
      whole->cache, (TgCacheKey){ .scope = scope, .plan = whole->plan }, whole->trail, viewer);
  if (kept == NULL)
    return tg_analysis_restrict_afresh (whole, viewer->blinded, viewer->sites);
  self = new_restricted (whole, kept);
  self->has_recalled_restriction = TRUE;
  return self;
}

void
tg_analysis_keep_restriction (TgAnalysis *self)
{
  if (g_atomic_int_compare_and_exchange (&self->has_unkept_restriction, TRUE, FALSE)
      && !tg_cache_keep_restriction (self->cache, tg_analysis_make_key (self, NULL, NULL),
                                     self->whole->trail, self->restriction))
    g_atomic_int_set (&self->has_unkept_restriction, TRUE);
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
  for (gsize i = 0; i < G_N_ELEMENTS (self->pattern_summaries); i++)
    g_clear_pointer (&self->pattern_summaries[i], g_array_unref);
  for (gsize i = 0; i < G_N_ELEMENTS (self->warnings); i++)
    g_strfreev (self->warnings[i]);
  g_strfreev (self->site_keys);
  g_strfreev (self->measures_reads);
  g_free (self->is_recalled);
  g_strfreev (self->blinded);
  g_free (self->scope);
  tg_cache_unref (self->cache);
  tg_plan_unref (self->plan);
  g_clear_pointer (&self->trail, tg_trail_unref);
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

TgCache *
tg_analysis_get_cache (const TgAnalysis *self)
{
  return self->cache;
}

GStrv
tg_analysis_get_warnings (TgAnalysis *self)
{
  GStrv *warnings = &self->warnings[tg_language_is_translated ()];

  if (g_once_init_enter (warnings))
    g_once_init_leave (warnings, dup_warnings (self));
  return *warnings;
}

const TgRestriction *
tg_analysis_get_restriction (const TgAnalysis *self)
{
  return self->restriction;
}

const TgStudy *
tg_analysis_peek_study (TgAnalysis *self)
{
  return g_atomic_pointer_get (&self->study);
}

static TgStudy *
make_study (const TgAnalysis *self)
{
  g_autoptr (TgAnalysis) blinded =
      self->trail == NULL ? tg_analysis_restrict_afresh (self->whole, self->blinded, NULL) : NULL;

  return tg_study_new (blinded != NULL ? blinded->trail : self->trail, self->plan);
}

/* Whatever is kept starts from here, and so comes to depend on what the study does. */
TgStudy *
tg_analysis_get_study (TgAnalysis *self)
{
  if (g_once_init_enter (&self->study))
    g_once_init_leave (&self->study, make_study (self));
  if (self->whole != NULL)
    tg_plan_note_read (NULL, NULL);
  tg_study_note_plan_reads (self->study);
  return self->study;
}
