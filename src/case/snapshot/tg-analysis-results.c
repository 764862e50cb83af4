/* An analysis's findings and episodes: from the cache where it has them, else from the study. */
#include "case/cache/tg-kept-findings.h"
#include "case/snapshot/tg-analysis-private.h"
#include "core/tg-i18n.h"
#include "plan/tg-plan-reads.h"
#include "study/tg-study-cache.h"

/* By check: what it read of the plan, or NULL if it did not run. */
static GPtrArray *
new_reads (void)
{
  GPtrArray *reads = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);

  g_ptr_array_set_size (reads, (int) tg_checks_get_count ());
  return reads;
}

/* Masks and limits follow from too much of the plan to say which check a change would affect. */
static TgResults *
restrict_results (TgAnalysis *self, GStrv *reads, const TgProgress *progress, GError **error)
{
  TgResults *whole = tg_analysis_get_results (self->whole, progress, error);
  TgResults *results = whole != NULL ? tg_restriction_make_results (
                           self->restriction, whole, tg_analysis_get_study (self), progress, error)
                                     : NULL;

  for (guint i = 0; i < tg_checks_get_count (); i++)
    reads[i] = g_strdupv ((char *[]){ (char *) "", NULL });
  return results;
}

/* A restriction that was recalled no longer knows where its rows came from. One made afresh has the
 * same rows, so its results can be passed through the cache. */
static TgResults *
borrow_results (TgAnalysis *self, const TgProgress *progress, GError **error)
{
  g_autoptr (TgAnalysis) twin = tg_analysis_restrict_afresh (
      self->whole, self->restriction->blinded, self->restriction->sites);
  TgResults *results;
  guint n_recalled;

  if (tg_analysis_get_results (twin, progress, error) == NULL)
    return NULL;
  results = tg_results_new_empty (self->trail, self->plan);
  n_recalled =
      tg_cache_recall_checks (self->cache, tg_analysis_make_key (self, NULL, NULL), results);

  /* Only a trail that was forged can lack their rows. */
  if (n_recalled == tg_checks_get_count ())
    return results;
  tg_results_unref (results);
  return tg_results_new_for_study (tg_analysis_get_study (self), progress, error);
}

static TgResults *
make_results (TgAnalysis *self, const TgProgress *progress, GError **error)
{
  const TgCacheKey key = tg_analysis_make_key (self, NULL, NULL);
  g_autoptr (TgResults) results = tg_results_new_empty (self->trail, self->plan);
  g_autoptr (GPtrArray) reads = new_reads ();
  const gboolean has_all =
      tg_cache_recall_checks (self->cache, key, results) == tg_checks_get_count ();

  if (!has_all && self->whole != NULL)
    {
      tg_results_unref (results);
      results = self->has_recalled_restriction
                    ? borrow_results (self, progress, error)
                    : restrict_results (self, (GStrv *) reads->pdata, progress, error);
      if (results == NULL)
        return NULL;
    }
  else if (!has_all
           && !tg_results_complete (results, tg_analysis_get_study (self), (GStrv *) reads->pdata,
                                    progress, error))
    return NULL;

  tg_results_arrange (results);
  self->is_recalled = g_new (gboolean, tg_checks_get_count ());
  for (guint i = 0; i < tg_checks_get_count (); i++)
    self->is_recalled[i] = reads->pdata[i] == NULL;
  if (!has_all && self->cache != NULL)
    tg_cache_keep_checks (self->cache, key, results, (const GStrv *) reads->pdata);
  return g_steal_pointer (&results);
}

/* The patterns take long to work out, and are at hand once their checks have run. */
static void
keep_patterns (TgAnalysis *self)
{
  if (self->cache == NULL || self->all_sites != NULL || self->study == NULL
      || !tg_study_has_cached (self->study, TG_CACHED_USER_PATTERNS))
    return;
  tg_analysis_get_pattern_summaries (self, TG_COLUMN_SITE);
  tg_analysis_get_pattern_summaries (self, TG_COLUMN_USER);
}

TgResults *
tg_analysis_get_results (TgAnalysis *self, const TgProgress *progress, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->results_mutex);

  if (self->results != NULL || !tg_progress_step (progress, _ ("Running the checks"), 0, error))
    return self->results;
  g_atomic_pointer_set (&self->results, make_results (self, progress, error));
  if (self->results != NULL)
    keep_patterns (self);
  tg_cache_save (self->cache);
  return self->results;
}

gboolean
tg_analysis_has_results (TgAnalysis *self)
{
  return g_atomic_pointer_get (&self->results) != NULL;
}

gboolean
tg_analysis_has_recalled (TgAnalysis *self, const TgCheck *check)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->results_mutex);

  return self->results != NULL && self->is_recalled[check - tg_checks_get (0)];
}

GStrv
tg_analysis_audit_checks (TgAnalysis *self, GHashTable *checks)
{
  g_autoptr (TgResults) fresh = tg_results_new_empty (self->trail, self->plan);
  g_autoptr (GPtrArray) reads = new_reads ();
  gboolean runs_any = FALSE;
  GStrv differing;

  g_return_val_if_fail (self->whole == NULL, NULL);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    if (g_hash_table_contains (checks, tg_checks_get (i))
        && tg_analysis_has_recalled (self, tg_checks_get (i)))
      runs_any = TRUE;
    else
      fresh->checks[i].check = tg_checks_get (i);
  if (!runs_any)
    return g_new0 (char *, 1);

  tg_results_complete (fresh, tg_analysis_get_study (self), (GStrv *) reads->pdata, NULL, NULL);
  tg_results_arrange (fresh);
  differing = tg_cache_list_differing_checks (self->cache, tg_analysis_make_key (self, NULL, NULL),
                                              fresh, (const GStrv *) reads->pdata);
  g_mutex_lock (&self->results_mutex);
  for (guint i = 0; differing[0] == NULL && i < tg_checks_get_count (); i++)
    self->is_recalled[i] &= reads->pdata[i] == NULL;
  g_mutex_unlock (&self->results_mutex);
  return differing;
}

typedef struct
{
  TgAnalysis *analysis;
  const TgQueued *queued;
} Outlining;

static gpointer
make_outlines (gpointer data)
{
  const Outlining *outlining = data;

  /* The findings' own words and places depend on it too. */
  tg_plan_note_read (NULL, NULL);
  return tg_outlines_new (tg_analysis_get_study (outlining->analysis), outlining->queued);
}

TgOutlines *
tg_analysis_outline (const TgQueued *queued, gpointer analysis)
{
  TgAnalysis *self = analysis;
  g_autofree char *inputs = tg_queued_dup_digest (queued);
  TgCacheKey key = tg_analysis_make_key (self, &tg_outlines_kind, "episodes");

  key.context = queued;
  key.inputs = inputs;
  return tg_cache_obtain (self->cache, &key, make_outlines, &(Outlining){ self, queued });
}

gboolean
tg_analysis_repeat_kept (TgAnalysis *self, const TgProgress *progress, GError **error)
{
  tg_analysis_keep_restriction (self);
  if (tg_cache_holds (self->cache, self->scope, TG_WARNINGS_ENTRY))
    tg_analysis_get_warnings (self);
  return tg_analysis_get_results (self, progress, error) != NULL
         && tg_analysis_repeat_kept_scores (self, progress, error)
         && (self->all_sites == NULL
             || tg_analysis_repeat_kept_scores (self->all_sites, progress, error));
}
