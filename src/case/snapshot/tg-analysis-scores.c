/* An analysis's scorecards, totals and patterns. Those of the whole study are kept in the cache. */
#include "analysis/checks/tg-pattern-summary.h"
#include "analysis/indicators/tg-deliveries.h"
#include "case/cache/tg-kept-scores.h"
#include "case/snapshot/tg-analysis-private.h"
#include "core/tg-language.h"
#include "plan/tg-plan-reads.h"

#define MOST_SCORED_DELIVERIES 12
#define SITES_ENTRY "sites"
#define TOTALS_ENTRY "totals"

/* What is asked for, while the cache decides whether it must be made. */
typedef struct
{
  TgAnalysis *analysis;
  TgSplit by;
  guint most;
  const TgFilter *filter;
  GArray *rows;
  const TgProgress *progress;
  GError **error;
} Request;

static gpointer
obtain (Request request, const TgCacheKind *kind, const char *name, gpointer (*make) (gpointer))
{
  const TgCacheKey key = tg_analysis_make_key (request.analysis, kind, name);

  return tg_cache_obtain (request.analysis->cache, &key, make, &request);
}

TgMeasures *
tg_analysis_get_measures (TgAnalysis *self)
{
  if (g_once_init_enter (&self->measures))
    {
      TgPlanReads *recording = tg_plan_reads_begin ();
      TgMeasures *measures = tg_measures_new (tg_analysis_get_study (self));

      self->measures_reads = tg_plan_reads_end (recording);
      g_once_init_leave (&self->measures, measures);
    }
  tg_plan_note_reads (self->measures_reads);
  return self->measures;
}

static gpointer
make_site_keys (gpointer request)
{
  const GPtrArray *keys = tg_analysis_get_study (((Request *) request)->analysis)->site_keys;
  g_autoptr (GStrvBuilder) sites = g_strv_builder_new ();

  for (guint i = TG_CODE_EMPTY + 1; i < keys->len; i++)
    g_strv_builder_add (sites, keys->pdata[i]);
  return g_strv_builder_end (sites);
}

guint
tg_analysis_count_sites (TgAnalysis *self)
{
  if (g_once_init_enter (&self->site_keys))
    g_once_init_leave (&self->site_keys, obtain ((Request){ .analysis = self }, &tg_strings_kind,
                                                 SITES_ENTRY, make_site_keys));
  return g_strv_length (self->site_keys);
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

static gpointer
make_summaries (gpointer data)
{
  const Request *request = data;

  return tg_patterns_summarize (
      tg_analysis_get_patterns (request->analysis, tg_split_get_column (request->by)));
}

static const char *
name_summaries (TgColumn by)
{
  return by == TG_COLUMN_SITE ? "patterns-by-site" : "patterns-by-user";
}

const GArray *
tg_analysis_get_pattern_summaries (TgAnalysis *self, TgColumn by)
{
  const Request request = { self, .by = by == TG_COLUMN_SITE ? TG_SPLIT_SITE : TG_SPLIT_USER };
  GArray **summaries = &self->pattern_summaries[by == TG_COLUMN_USER];

  if (g_once_init_enter (summaries))
    g_once_init_leave (summaries, obtain (request, &tg_pattern_summaries_kind, name_summaries (by),
                                          make_summaries));
  return *summaries;
}

TgAnalysis *
tg_analysis_get_peers (TgAnalysis *self, const TgFilter *wide)
{
  g_autoptr (TgFilter) timeless = tg_filter_copy (wide);

  timeless->from = timeless->to = TG_TIME_NONE;
  return self->all_sites != NULL && tg_filter_is_empty (timeless) ? self->all_sites : self;
}

static TgScorecard *
score_in_english (const TgSelection *selection, TgSplit by)
{
  TG_IN_ENGLISH (NULL);

  return tg_scorecard_new (selection, by);
}

/* Its sentences are not yet translated. */
static TgScorecard *
make_scorecard (TgAnalysis *self, const TgFilter *wide, TgSplit by)
{
  g_autoptr (TgSelection) selection =
      tg_selection_new_to_score (tg_analysis_get_measures (self), wide);
  TgAnalysis *peers = tg_analysis_get_peers (self, wide);
  g_autoptr (TgScorecard) all_sites = peers != self ? tg_analysis_score (peers, wide, by) : NULL;
  TgScorecard *card = score_in_english (selection, by);

  if (all_sites != NULL)
    tg_scorecard_adopt_verdicts (card, all_sites, self->plan);
  return card;
}

static gpointer
make_whole_scorecard (gpointer data)
{
  const Request *request = data;
  g_autoptr (TgFilter) everything = tg_filter_new ();

  return make_scorecard (request->analysis, everything, request->by);
}

static char *
name_scorecard (TgSplit by)
{
  return g_strconcat ("scores-by-", tg_split_get_name (by), NULL);
}

TgScorecard *
tg_analysis_score (TgAnalysis *self, const TgFilter *wide, TgSplit by)
{
  if (!tg_filter_is_empty (wide))
    return tg_scorecard_translate (make_scorecard (self, wide, by));
  if (g_once_init_enter (&self->scorecards[by]))
    {
      g_autofree char *name = name_scorecard (by);

      g_once_init_leave (&self->scorecards[by], tg_scorecard_translate (obtain (
                                                    (Request){ self, .by = by }, &tg_scorecard_kind,
                                                    name, make_whole_scorecard)));
    }
  return tg_scorecard_ref (self->scorecards[by]);
}

static gpointer
make_totals (gpointer data)
{
  const Request *request = data;
  g_autoptr (TgSelection) selection = tg_selection_new (
      tg_analysis_get_measures (request->analysis), request->filter, request->rows);

  return tg_totals_new (selection);
}

TgTotals *
tg_analysis_dup_totals (TgAnalysis *self, const TgFilter *filter, GArray *rows)
{
  Request request = { self, .filter = filter, .rows = rows };

  if (!tg_filter_is_empty (filter))
    return make_totals (&request);
  return obtain (request, &tg_totals_kind, TOTALS_ENTRY, make_totals);
}

static GArray *
score_deliveries_in_english (const Request *request)
{
  TG_IN_ENGLISH (NULL);

  return tg_deliveries_score (tg_analysis_get_measures (request->analysis), request->most,
                              request->progress, request->error);
}

static gpointer
make_deliveries (gpointer data)
{
  const Request *request = data;
  TgAnalysis *self = request->analysis;
  g_autoptr (GArray) deliveries = score_deliveries_in_english (request);
  g_autoptr (GArray) all_sites = NULL;

  if (deliveries == NULL || deliveries->len == 0 || self->all_sites == NULL)
    return g_steal_pointer (&deliveries);
  all_sites = tg_analysis_score_deliveries (self->all_sites, request->most, request->progress,
                                            request->error);
  if (all_sites == NULL)
    return NULL;
  TG_FOR_EACH (TgScoredDelivery, own, deliveries)
    TG_FOR_EACH (const TgScoredDelivery, whole, all_sites)
      for (TgSplit by = 0; by < TG_N_SCORED_SPLITS && g_strcmp0 (own->name, whole->name) == 0; by++)
        tg_scorecard_adopt_verdicts (own->scorecards[by], whole->scorecards[by], self->plan);
  return g_steal_pointer (&deliveries);
}

static char *
name_deliveries (guint most)
{
  return g_strdup_printf ("scores-of-%u-deliveries", most);
}

GArray *
tg_analysis_score_deliveries (TgAnalysis *self, guint most, const TgProgress *progress,
                              GError **error)
{
  const Request request = { self, .most = MIN (most, MOST_SCORED_DELIVERIES), .progress = progress,
                            .error = error };
  g_autofree char *name = name_deliveries (request.most);
  GArray *deliveries = obtain (request, &tg_scored_deliveries_kind, name, make_deliveries);

  if (deliveries != NULL)
    TG_FOR_EACH (TgScoredDelivery, delivery, deliveries)
      for (TgSplit by = 0; by < TG_N_SCORED_SPLITS; by++)
        tg_scorecard_translate (delivery->scorecards[by]);
  return deliveries;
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

gboolean
tg_analysis_repeat_kept_scores (TgAnalysis *self, const TgProgress *progress, GError **error)
{
  static const TgColumn columns[] = { TG_COLUMN_SITE, TG_COLUMN_USER };
  static const TgProgress no_progress;
  g_autoptr (TgFilter) everything = tg_filter_new ();

  if (tg_cache_holds (self->cache, self->scope, SITES_ENTRY))
    tg_analysis_count_sites (self);
  if (tg_cache_holds (self->cache, self->scope, TOTALS_ENTRY))
    tg_totals_free (tg_analysis_dup_totals (self, everything, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (tg_cache_holds (self->cache, self->scope, name_summaries (columns[i])))
      tg_analysis_get_pattern_summaries (self, columns[i]);
  for (TgSplit by = 0; by < TG_N_SCORED_SPLITS; by++)
    {
      g_autofree char *name = name_scorecard (by);

      if (tg_cache_holds (self->cache, self->scope, name))
        tg_scorecard_unref (tg_analysis_score (self, everything, by));
    }
  for (guint most = 0; most <= MOST_SCORED_DELIVERIES; most++)
    {
      g_autofree char *name = name_deliveries (most);
      g_autoptr (GArray) deliveries = NULL;

      if (!tg_cache_holds (self->cache, self->scope, name))
        continue;
      deliveries = tg_analysis_score_deliveries (self, most,
                                                 progress != NULL ? progress : &no_progress, error);
      if (deliveries == NULL)
        return FALSE;
    }
  return TRUE;
}
