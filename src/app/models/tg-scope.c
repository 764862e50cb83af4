#include "app/models/tg-scope.h"

#include "app/models/tg-work.h"

/* NULL until the scope's rows are ready. */
static TgScope *
scope_new (TgSession *session)
{
  TgScope *self;

  if (tg_session_is_selecting (session))
    return NULL;
  self = g_new (TgScope, 1);
  *self = (TgScope){ tg_snapshot_ref (tg_session_get_snapshot (session)),
                     tg_filter_copy (tg_session_get_filter (session)),
                     g_array_ref (tg_session_get_rows (session)) };
  return self;
}

static void
scope_free (TgScope *self)
{
  tg_work_discard (self->snapshot, (GDestroyNotify) tg_snapshot_unref);
  tg_filter_free (self->filter);
  tg_work_discard (self->rows, (GDestroyNotify) g_array_unref);
  g_free (self);
}

static gboolean
scope_is_current (const TgScope *self, TgSession *session)
{
  return self->rows == tg_session_get_rows (session)
         && tg_snapshot_shares_data (self->snapshot, tg_session_get_snapshot (session));
}

TgSelection *
tg_scope_select (const TgScope *self)
{
  return tg_selection_new (tg_snapshot_get_measures (self->snapshot), self->filter, self->rows);
}

typedef struct
{
  TgScopeResult *result; /* Within the page, which may be gone: only for take_value(). */
  const TgScopeTask *task;
  TgScope *scope;
  TgSplit by;
  gpointer value;
} Job;

static gboolean
compute_value (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  job->value = job->task->compute (job->scope, job->by);
  return TRUE;
}

static void
take_value (gpointer page, gpointer data, const GError *error)
{
  Job *job = data;
  TgScopeResult *self = job->result;

  if (error != NULL || !scope_is_current (job->scope, self->session))
    return;
  tg_scope_result_clear (self);
  self->scope = g_steal_pointer (&job->scope);
  self->by = job->by;
  self->value = g_steal_pointer (&job->value);
  self->task->show (page);
}

static void
job_free (gpointer data)
{
  Job *job = data;

  tg_work_discard (job->value, job->task->free_value);
  g_clear_pointer (&job->scope, scope_free);
  g_free (job);
}

void
tg_scope_result_init (TgScopeResult *self, const TgScopeTask *task, gpointer page,
                      TgSession *session)
{
  *self =
      (TgScopeResult){ .task = task, .page = page, .session = session, .wanted_by = TG_SPLIT_SITE };
}

void
tg_scope_result_clear (TgScopeResult *self)
{
  tg_work_cancel (&self->working);
  if (self->value != NULL)
    tg_work_discard (g_steal_pointer (&self->value), self->task->free_value);
  g_clear_pointer (&self->scope, scope_free);
}

gboolean
tg_scope_result_is_current (const TgScopeResult *self)
{
  return self->scope != NULL && self->by == self->wanted_by
         && scope_is_current (self->scope, self->session);
}

void
tg_scope_result_update (TgScopeResult *self)
{
  static const TgWork work = { compute_value, take_value, NULL, job_free };
  Job job = { .result = self, .task = self->task, .by = self->wanted_by };

  if (!gtk_widget_get_mapped (self->page))
    return;

  /* Even with a current value, a job for another grouping may be under way. */
  tg_work_cancel (&self->working);
  job.scope = tg_scope_result_is_current (self) ? NULL : scope_new (self->session);
  if (job.scope != NULL)
    tg_work_start (&work, self->page, g_memdup2 (&job, sizeof job), &self->working);
}
