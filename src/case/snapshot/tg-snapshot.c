/* Runs the plan and the checks over a trail, and joins the log to the result. */
#include "case/evidence/tg-case-layout.h"
#include "case/evidence/tg-not-held.h"
#include "case/snapshot/tg-snapshot-private.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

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

static TgSnapshot *
new_with_plan (const char *case_folder, TgTrail *trail, TgPlan *plan, const char *plan_text)
{
  TgSnapshot *self = g_atomic_rc_box_new0 (TgSnapshot);

  self->plan = tg_plan_ref (plan);
  self->plan_text = g_strdup (plan_text);
  self->name = dup_name (self->plan, case_folder);
  self->trail = tg_plan_apply_zones (self->plan, trail);
  self->warnings = tg_trail_dup_warnings (self->trail);
  return self;
}

TgSnapshot *
tg_snapshot_new_unchecked (const char *case_folder, TgLog *log, TgTrail *trail, GError **error)
{
  g_autoptr (GPtrArray) entries = log != NULL ? tg_log_dup_entries (log) : NULL;
  g_autoptr (GPtrArray) versions = tg_plan_versions_new (entries, trail, error);
  const TgPlanVersion *current = versions != NULL ? tg_plan_versions_get_current (versions) : NULL;
  g_autoptr (TgPlan) plan = versions != NULL ? parse_plan (current, error) : NULL;

  if (plan == NULL)
    return NULL;
  return new_with_plan (case_folder, trail, plan, current != NULL ? current->revision.text : NULL);
}

/* With nothing from the log. */
static TgSnapshot *
copy_analysis (const TgSnapshot *self)
{
  TgSnapshot *other = g_atomic_rc_box_new0 (TgSnapshot);

  other->name = g_strdup (self->name);
  other->trail = tg_trail_ref (self->trail);
  other->plan = tg_plan_ref (self->plan);
  other->plan_text = g_strdup (self->plan_text);
  other->results = tg_snapshot_is_checked (self) ? tg_results_ref (self->results) : NULL;
  other->warnings = g_strdupv (self->warnings);
  return other;
}

TgSnapshot *
tg_snapshot_check (const TgSnapshot *self, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) checked = copy_analysis (self);

  checked->results = tg_results_new (self->trail, self->plan, progress, error);
  return checked->results != NULL ? g_steal_pointer (&checked) : NULL;
}

TgSnapshot *
tg_snapshot_analyse (const char *case_folder, TgLog *log, TgTrail *trail,
                     const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) unchecked = tg_snapshot_new_unchecked (case_folder, log, trail, error);

  return unchecked != NULL ? tg_snapshot_check (unchecked, progress, error) : NULL;
}

TgSnapshot *
tg_snapshot_analyse_with_plan (const char *case_folder, TgTrail *trail, TgPlan *plan,
                               const char *plan_text, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) unchecked = new_with_plan (case_folder, trail, plan, plan_text);

  return tg_snapshot_check (unchecked, progress, error);
}

TgSnapshot *
tg_snapshot_with_entries (const TgSnapshot *self, GPtrArray *entries, GError **error)
{
  g_autoptr (TgSnapshot) other = copy_analysis (self);

  other->entries = g_ptr_array_ref (entries);
  other->plan_versions = tg_plan_versions_new (other->entries, other->trail, error);
  if (other->plan_versions == NULL)
    return NULL;
  other->decisions = tg_decisions_new (entries, error);
  if (other->decisions != NULL && !tg_snapshot_is_checked (self))
    {
      /* They were read only so that a log which cannot be is refused at once. */
      g_clear_pointer (&other->decisions, tg_decisions_unref);
      return g_steal_pointer (&other);
    }
  if (other->decisions != NULL)
    other->queue = tg_queue_new (other->trail, other->results, other->decisions, other->entries,
                                 self->queue, error);
  return other->queue != NULL ? g_steal_pointer (&other) : NULL;
}

TgSnapshot *
tg_snapshot_with_log (const TgSnapshot *self, TgLog *log, GError **error)
{
  g_autoptr (GPtrArray) entries = tg_log_dup_entries (log);

  return tg_snapshot_with_entries (self, entries, error);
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
  g_clear_pointer (&self->entries, g_ptr_array_unref);
  g_clear_pointer (&self->decisions, tg_decisions_unref);
  g_clear_pointer (&self->results, tg_results_unref);
  g_clear_pointer (&self->plan, tg_plan_unref);
  g_clear_pointer (&self->trail, tg_trail_unref);
  g_clear_pointer (&self->plan_versions, g_ptr_array_unref);
  g_clear_pointer (&self->viewer, tg_viewer_free);
  g_clear_pointer (&self->whole, tg_snapshot_unref);
  g_free (self->plan_text);
  g_strfreev (self->warnings);
  g_free (self->name);
}

void
tg_snapshot_unref (TgSnapshot *self)
{
  g_atomic_rc_box_release_full (self, clear_snapshot);
}

const char *
tg_snapshot_get_name (const TgSnapshot *self)
{
  return self->name;
}

TgTrail *
tg_snapshot_get_trail (const TgSnapshot *self)
{
  return self->trail;
}

TgPlan *
tg_snapshot_get_plan (const TgSnapshot *self)
{
  return self->plan;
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

TgResults *
tg_snapshot_get_results (const TgSnapshot *self)
{
  return self->results;
}

GStrv
tg_snapshot_get_warnings (const TgSnapshot *self)
{
  return self->warnings;
}

TgDecisions *
tg_snapshot_get_decisions (const TgSnapshot *self)
{
  return self->decisions;
}

TgQueue *
tg_snapshot_get_queue (const TgSnapshot *self)
{
  return self->queue;
}

GPtrArray *
tg_snapshot_get_entries (const TgSnapshot *self)
{
  return self->entries;
}

const TgViewer *
tg_snapshot_get_viewer (const TgSnapshot *self)
{
  return self->viewer;
}

gboolean
tg_snapshot_is_checked (const TgSnapshot *self)
{
  return self->results != NULL;
}

const TgSnapshot *
tg_snapshot_get_whole (const TgSnapshot *self)
{
  return self->whole != NULL ? self->whole : self;
}

TgFindingStatus
tg_snapshot_get_status (const TgSnapshot *self, const TgFinding *finding)
{
  return tg_queue_find (self->queue, finding->id)->status;
}

const TgFinding *
tg_snapshot_find_finding (const TgSnapshot *self, const char *id, GError **error)
{
  const TgQueueItem *item = tg_queue_find (self->queue, id);

  if (item == NULL)
    tg_fail (error, TG_ERROR_NOT_FOUND,
             _ ("This case has no finding “%s”. Take the id from its list of findings."), id);
  return item != NULL ? item->finding : NULL;
}
