/* Joins the log to an analysis, for one reader. */
#include "analysis/proposals/tg-catalog.h"
#include "case/blinding/tg-blinding-changes.h"
#include "case/cache/tg-kept-scores.h"
#include "case/evidence/tg-case-layout.h"
#include "case/snapshot/tg-analysis.h"
#include "case/snapshot/tg-masked-log.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "log/tg-authority.h"

/* A log that has been found readable. */
typedef struct
{
  GPtrArray *entries;
  TgDecisions *decisions;
} Log;

struct _TgSnapshot
{
  char *name;
  char *plan_text;
  TgAnalysis *analysis;
  TgViewer *viewer;
  TgSnapshot *whole; /* NULL where nothing is kept from the viewer. */
  GPtrArray *plan_versions;
  GStrv warnings; /* Set once, when they are first asked for. */
  Log log;        /* Under a restriction, without what speaks of findings. */

  /* Guards the rest, which is set when the checks have run. */
  GMutex mutex;
  TgOwnFindings *earlier_own; /* Saves running the reviewers' own checks again; may be NULL. */
  Log masked_log;             /* Only under a restriction. */
  TgQueue *queue;
};

static TgPlan *
parse_plan (const TgPlanVersion *version, GError **error)
{
  if (version == NULL)
    return tg_plan_parse (NULL, NULL, error);
  return tg_plan_parse (version->revision.text,
                        version->source != NULL ? version->source->path : _ ("The log's plan"),
                        error);
}

static char *
dup_name (const TgPlan *plan, const char *case_folder)
{
  const char *study = tg_plan_get (plan, "study", "name");
  char *name;

  if (study != NULL && study[0] != '\0')
    return g_strdup (study);
  name = g_filename_display_basename (case_folder);
  if (g_str_has_suffix (name, TG_CASE_SUFFIX))
    name[strlen (name) - strlen (TG_CASE_SUFFIX)] = '\0';
  return name;
}

/* Takes @analysis. */
static TgSnapshot *
snapshot_new (TgAnalysis *analysis, const char *name, const char *plan_text)
{
  TgSnapshot *self = g_atomic_rc_box_new0 (TgSnapshot);

  self->analysis = analysis;
  self->name = g_strdup (name);
  self->plan_text = g_strdup (plan_text);
  g_mutex_init (&self->mutex);
  return self;
}

/* A blinded user may be one of the case's own accounts, and in no trail. */
static GStrv
dup_account_ids (const TgPlan *plan, GPtrArray *entries)
{
  const gboolean needs_them = entries != NULL && tg_plan_get (plan, "blinding", "users") != NULL;
  g_autoptr (TgAccounts) accounts = needs_them ? tg_accounts_new_from_entries (entries) : NULL;
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();

  for (guint i = 0; needs_them && i < accounts->all->len; i++)
    g_strv_builder_add (ids, ((TgAccount *) accounts->all->pdata[i])->id);
  return g_strv_builder_end (ids);
}

/* Which of the plan's names exist takes a pass over the events, so it is kept. */
static TgPlan *
settle_plan (const TgPlan *plan, TgTrail *trail, GPtrArray *entries, TgCache *cache)
{
  static char *const whole_plan[] = { (char *) "", NULL };
  g_auto (GStrv) ids = dup_account_ids (plan, entries);
  g_autofree char *inputs = g_strjoinv ("\n", ids);
  g_autofree char *scope = tg_cache_dup_scope (NULL, NULL);
  const TgCacheKey key = { &tg_strings_kind, NULL, scope, "plan-names", plan, inputs };
  g_auto (GStrv) known = tg_cache_recall (cache, &key);

  if (known == NULL)
    {
      known = tg_catalog_dup_known_names (plan, trail, (const char *const *) ids);
      tg_cache_keep (cache, &key, known, whole_plan);
    }
  return tg_catalog_settle_by_names (plan, known);
}

static TgAnalysis *
new_analysis (TgTrail *trail, const TgPlan *plan, GPtrArray *entries, TgCache *cache)
{
  g_autoptr (TgPlan) settled = settle_plan (plan, trail, entries, cache);
  g_autoptr (TgTrail) zoned = tg_plan_apply_zones (plan, trail);

  return tg_analysis_new (zoned, settled, cache);
}

static TgSnapshot *
new_under_plan (const char *case_folder, GPtrArray *entries, TgTrail *trail, const TgPlan *plan,
                const char *plan_text)
{
  g_autoptr (TgCache) cache = tg_cache_new (case_folder, trail);
  g_autofree char *name = dup_name (plan, case_folder);

  return snapshot_new (new_analysis (trail, plan, entries, cache), name, plan_text);
}

static TgSnapshot *
new_under_latest_plan (const char *case_folder, GPtrArray *entries, TgTrail *trail, GError **error)
{
  g_autoptr (GPtrArray) versions = tg_plan_versions_new (entries, trail, error);
  const TgPlanVersion *current = versions != NULL ? tg_plan_versions_get_current (versions) : NULL;
  g_autoptr (TgPlan) plan = versions != NULL ? parse_plan (current, error) : NULL;

  if (plan == NULL)
    return NULL;
  return new_under_plan (case_folder, entries, trail, plan,
                         current != NULL ? current->revision.text : NULL);
}

TgSnapshot *
tg_snapshot_new_with_plan (const char *case_folder, TgLog *log, TgTrail *trail, TgPlan *plan,
                           const char *plan_text)
{
  g_autoptr (GPtrArray) entries = log != NULL ? tg_log_dup_entries (log) : NULL;

  return new_under_plan (case_folder, entries, trail, plan, plan_text);
}

TgSnapshot *
tg_snapshot_new (const char *case_folder, TgLog *log, TgTrail *trail, GError **error)
{
  g_autoptr (GPtrArray) entries = log != NULL ? tg_log_dup_entries (log) : NULL;

  return new_under_latest_plan (case_folder, entries, trail, error);
}

TgSnapshot *
tg_snapshot_new_for_entries (const char *case_folder, GPtrArray *entries, TgTrail *trail,
                             GError **error)
{
  g_autoptr (TgSnapshot) bare = new_under_latest_plan (case_folder, entries, trail, error);

  return bare != NULL ? tg_snapshot_with_entries (bare, entries, error) : NULL;
}

TgSnapshot *
tg_snapshot_new_afresh (const TgSnapshot *whole, TgCache *cache, GError **error)
{
  g_autoptr (TgPlan) plan = tg_plan_parse (whole->plan_text, _ ("The plan"), error);
  g_autoptr (TgSnapshot) bare = NULL;

  if (plan == NULL)
    return NULL;
  bare =
      snapshot_new (new_analysis (tg_snapshot_get_trail (whole), plan, whole->log.entries, cache),
                    whole->name, whole->plan_text);
  return tg_snapshot_with_entries (bare, whole->log.entries, error);
}

void
tg_snapshot_keep_results (const TgSnapshot *self)
{
  TgCache *cache = tg_analysis_get_cache (tg_snapshot_get_whole (self)->analysis);

  tg_cache_allow_saving (cache);
  tg_analysis_keep_restriction (self->analysis);
  tg_cache_save (cache);
}

TgSnapshot *
tg_snapshot_analyse (const char *case_folder, TgLog *log, TgTrail *trail,
                     const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) self = tg_snapshot_new (case_folder, log, trail, error);

  return self != NULL && tg_snapshot_run_checks (self, progress, error) ? g_steal_pointer (&self)
                                                                        : NULL;
}

/* Whatever could keep a queue from being made is found here, while it can still be refused. */
static gboolean
read_log (Log *self, GPtrArray *entries, const TgTrail *trail, GError **error)
{
  g_autoptr (TgDecisions) decisions = tg_decisions_new (entries, error);

  if (decisions == NULL || !tg_queue_check_readable (trail, entries, error))
    return FALSE;
  *self = (Log){ g_ptr_array_ref (entries), g_steal_pointer (&decisions) };
  return TRUE;
}

static void
clear_log (Log *self)
{
  g_clear_pointer (&self->decisions, tg_decisions_unref);
  g_clear_pointer (&self->entries, g_ptr_array_unref);
}

static gboolean
add_log (TgSnapshot *self, GPtrArray *entries, GError **error)
{
  self->plan_versions = tg_plan_versions_new (entries, tg_snapshot_get_trail (self), error);
  return self->plan_versions != NULL
         && read_log (&self->log, entries, tg_snapshot_get_trail (self), error);
}

TgSnapshot *
tg_snapshot_with_entries (const TgSnapshot *self, GPtrArray *entries, GError **error)
{
  g_autoptr (TgSnapshot) other =
      snapshot_new (tg_analysis_ref (self->analysis), self->name, self->plan_text);
  const TgQueue *queue = g_atomic_pointer_get (&((TgSnapshot *) self)->queue);

  if (queue != NULL)
    other->earlier_own = tg_own_findings_ref (tg_queue_get_own (queue));
  return add_log (other, entries, error) ? g_steal_pointer (&other) : NULL;
}

TgSnapshot *
tg_snapshot_with_log (const TgSnapshot *self, TgLog *log, GError **error)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (log);

  return tg_snapshot_with_entries (self, entries, error);
}

static TgSnapshot *
new_view (TgSnapshot *whole, const TgViewer *viewer, const TgSnapshot *earlier)
{
  TgSnapshot *view =
      snapshot_new (tg_viewer_is_restricted (viewer) ? tg_analysis_restrict (
                        whole->analysis, viewer, earlier != NULL ? earlier->analysis : NULL)
                                                     : tg_analysis_ref (whole->analysis),
                    whole->name, whole->plan_text);

  view->whole = tg_snapshot_ref (whole);
  return view;
}

TgSnapshot *
tg_snapshot_restrict_analysis (TgSnapshot *whole, const TgViewer *viewer)
{
  return new_view (whole, viewer, NULL);
}

TgSnapshot *
tg_snapshot_make_view (TgSnapshot *whole, const char *case_folder, const char *id, const char *key,
                       const TgSnapshot *earlier, GError **error)
{
  g_autoptr (TgBlindingRules) rules = tg_blinding_rules_new (
      whole->log.entries, case_folder, tg_snapshot_get_trail (whole), whole->plan_text);
  TgViewer *viewer = tg_viewer_new (id, key, whole->log.entries, rules);
  g_autoptr (TgSnapshot) view =
      !tg_viewer_is_restricted (viewer) && tg_viewer_may (viewer, TG_ACTION_READ_TRAIL, NULL)
          ? tg_snapshot_ref (whole)
          : new_view (whole, viewer, earlier);
  g_autoptr (GPtrArray) entries = NULL;

  view->viewer = viewer;
  if (view == whole)
    return g_steal_pointer (&view);
  entries = tg_restriction_mask_log (tg_snapshot_get_restriction (view), NULL, whole, viewer);
  return add_log (view, entries, error) ? g_steal_pointer (&view) : NULL;
}

TgSnapshot *
tg_snapshot_ref (TgSnapshot *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_snapshot (gpointer data)
{
  TgSnapshot *self = data;

  g_clear_pointer (&self->queue, tg_queue_free);
  g_clear_pointer (&self->earlier_own, tg_own_findings_unref);
  g_clear_pointer (&self->plan_versions, g_ptr_array_unref);
  clear_log (&self->masked_log);
  clear_log (&self->log);
  g_clear_pointer (&self->viewer, tg_viewer_free);
  g_clear_pointer (&self->whole, tg_snapshot_unref);
  tg_analysis_unref (self->analysis);
  g_mutex_clear (&self->mutex);
  g_strfreev (self->warnings);
  g_free (self->plan_text);
  g_free (self->name);
}

void
tg_snapshot_unref (TgSnapshot *self)
{
  g_atomic_rc_box_release_full (self, clear_snapshot);
}

/* Masking keeps a readable log readable. Were it not to, withholding is the safe side. */
static const Log *
mask_log (TgSnapshot *self, const TgResults *shown)
{
  g_autoptr (GPtrArray) entries = tg_restriction_mask_log (tg_snapshot_get_restriction (self),
                                                           shown, self->whole, self->viewer);
  g_autoptr (GError) error = NULL;

  if (read_log (&self->masked_log, entries, tg_snapshot_get_trail (self), &error))
    return &self->masked_log;
  g_critical ("The masked log cannot be read: %s", error->message);
  self->masked_log =
      (Log){ g_ptr_array_ref (self->log.entries), tg_decisions_ref (self->log.decisions) };
  return &self->masked_log;
}

static void
make_queue (TgSnapshot *self, TgResults *results)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  const Log *log = &self->log;
  const TgQueue *whole = NULL;

  if (self->queue != NULL)
    return;
  if (tg_snapshot_get_restriction (self) != NULL)
    {
      log = mask_log (self, results);
      whole = tg_snapshot_get_queue (self->whole);
    }
  g_atomic_pointer_set (
      &self->queue, tg_queue_new (results, (TgOutliner){ tg_analysis_outline, self->analysis },
                                  log->decisions, log->entries, self->earlier_own, whole, NULL));
  g_clear_pointer (&self->earlier_own, tg_own_findings_unref);
}

gboolean
tg_snapshot_run_checks (const TgSnapshot *self, const TgProgress *progress, GError **error)
{
  TgResults *results;

  if (tg_snapshot_is_checked (self))
    return TRUE;
  results = tg_analysis_get_results (self->analysis, progress, error);
  if (results != NULL && self->log.entries != NULL)
    make_queue ((TgSnapshot *) self, results);
  return results != NULL;
}

gboolean
tg_snapshot_is_checked (const TgSnapshot *self)
{
  return g_atomic_pointer_get (&((TgSnapshot *) self)->queue) != NULL;
}

gboolean
tg_snapshot_has_results (const TgSnapshot *self)
{
  return tg_analysis_has_results (tg_snapshot_get_whole (self)->analysis);
}

static const Log *
get_log (const TgSnapshot *self)
{
  if (tg_snapshot_get_restriction (self) == NULL)
    return &self->log;
  tg_snapshot_run_checks (self, NULL, NULL);
  return &self->masked_log;
}

const TgSnapshot *
tg_snapshot_get_whole (const TgSnapshot *self)
{
  return self->whole != NULL ? self->whole : self;
}

const TgViewer *
tg_snapshot_get_viewer (const TgSnapshot *self)
{
  return self->viewer;
}

const char *
tg_snapshot_get_name (const TgSnapshot *self)
{
  return self->name;
}

const char *
tg_snapshot_get_plan_text (const TgSnapshot *self)
{
  return self->plan_text;
}

GPtrArray *
tg_snapshot_get_plan_versions (const TgSnapshot *self)
{
  return self->plan_versions;
}

TgAnalysis *
tg_snapshot_get_analysis (const TgSnapshot *self)
{
  return self->analysis;
}

const TgRestriction *
tg_snapshot_get_restriction (const TgSnapshot *self)
{
  return tg_analysis_get_restriction (self->analysis);
}

TgTrail *
tg_snapshot_get_trail (const TgSnapshot *self)
{
  return tg_analysis_get_trail (self->analysis);
}

static GStrv
dup_warnings (const TgSnapshot *self)
{
  g_auto (GStrv) of_blinding = tg_blinding_dup_warnings (
      self->viewer->rules, tg_snapshot_get_trail (tg_snapshot_get_whole (self)));
  g_autoptr (GStrvBuilder) warnings = g_strv_builder_new ();

  g_strv_builder_addv (warnings, (const char **) tg_analysis_get_warnings (self->analysis));
  g_strv_builder_addv (warnings, (const char **) of_blinding);
  return g_strv_builder_end (warnings);
}

GStrv
tg_snapshot_get_warnings (const TgSnapshot *self)
{
  GStrv *warnings = &((TgSnapshot *) self)->warnings;

  if (self->viewer == NULL || self->viewer->refusal != NULL)
    return tg_analysis_get_warnings (self->analysis);
  if (g_once_init_enter (warnings))
    g_once_init_leave (warnings, dup_warnings (self));
  return *warnings;
}

TgPlan *
tg_snapshot_get_plan (const TgSnapshot *self)
{
  return tg_analysis_get_plan (self->analysis);
}

TgStudy *
tg_snapshot_get_study (const TgSnapshot *self)
{
  return tg_analysis_get_study (self->analysis);
}

gboolean
tg_snapshot_shares_data (const TgSnapshot *self, const TgSnapshot *other)
{
  return self->analysis == other->analysis;
}

gboolean
tg_snapshot_has_study (const TgSnapshot *self, const TgStudy *study)
{
  return study != NULL && study == tg_analysis_peek_study (self->analysis);
}

TgMeasures *
tg_snapshot_get_measures (const TgSnapshot *self)
{
  return tg_analysis_get_measures (self->analysis);
}

GPtrArray *
tg_snapshot_get_entries_without_findings (const TgSnapshot *self)
{
  return self->log.entries;
}

GPtrArray *
tg_snapshot_get_entries (const TgSnapshot *self)
{
  return get_log (self)->entries;
}

TgDecisions *
tg_snapshot_get_decisions (const TgSnapshot *self)
{
  return get_log (self)->decisions;
}

TgResults *
tg_snapshot_get_results (const TgSnapshot *self)
{
  return tg_analysis_get_results (self->analysis, NULL, NULL);
}

TgQueue *
tg_snapshot_get_queue (const TgSnapshot *self)
{
  tg_snapshot_run_checks (self, NULL, NULL);
  return self->queue;
}

GArray *
tg_snapshot_get_scored_deliveries (const TgSnapshot *self, const TgProgress *progress,
                                   GError **error)
{
  return tg_analysis_get_scored_deliveries (self->analysis, progress, error);
}

TgFindingStatus
tg_snapshot_get_status (const TgSnapshot *self, const TgFinding *finding)
{
  return tg_queue_find (tg_snapshot_get_queue (self), finding->id)->status;
}

const TgFinding *
tg_snapshot_find_finding (const TgSnapshot *self, const char *id, GError **error)
{
  const TgQueueItem *item = tg_queue_find (tg_snapshot_get_queue (self), id);

  if (item == NULL)
    tg_fail (error, TG_ERROR_NOT_FOUND,
             _ ("This case has no finding “%s”. Take the id from its list of findings."), id);
  return item != NULL ? item->finding : NULL;
}
