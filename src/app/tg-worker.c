/* Runs slow work off the main thread. Progress is polled, so a fast worker cannot flood the loop.
 */
#include "app/tg-worker.h"

#define REPORT_INTERVAL_MSEC 80

typedef struct
{
  const TgWorker *worker;
  GWeakRef owner;
  gpointer job;
  guint timer;

  GMutex lock; /* Guards what follows. */
  char *stage;
  double fraction;
} Run;

static void
note_progress (const char *stage, double fraction, gpointer user_data)
{
  Run *run = user_data;

  g_mutex_lock (&run->lock);
  if (g_strcmp0 (run->stage, stage) != 0)
    {
      g_free (run->stage);
      run->stage = g_strdup (stage);
    }
  run->fraction = fraction;
  g_mutex_unlock (&run->lock);
}

static gboolean
report_progress (gpointer user_data)
{
  Run *run = user_data;
  g_autoptr (GObject) owner = g_weak_ref_get (&run->owner);

  g_mutex_lock (&run->lock);
  g_autofree char *stage = g_strdup (run->stage);
  const double fraction = run->fraction;
  g_mutex_unlock (&run->lock);

  if (owner != NULL)
    run->worker->report (owner, stage != NULL ? stage : "", stage != NULL ? fraction : -1);
  return G_SOURCE_CONTINUE;
}

static void
work_in_thread (GTask *task, gpointer source, gpointer task_data, GCancellable *cancellable)
{
  Run *run = task_data;
  const TgProgress progress = { cancellable, note_progress, run };
  GError *error = NULL;

  if (run->worker->work (run->job, &progress, &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
finish (GObject *source, GAsyncResult *result, gpointer user_data)
{
  Run *run = user_data;
  g_autoptr (GObject) owner = g_weak_ref_get (&run->owner);
  g_autoptr (GError) error = NULL;

  g_clear_handle_id (&run->timer, g_source_remove);
  g_task_propagate_boolean (G_TASK (result), &error);
  if (owner != NULL)
    run->worker->done (owner, run->job, error);

  if (run->worker->free_job != NULL)
    run->worker->free_job (run->job);
  g_weak_ref_clear (&run->owner);
  g_mutex_clear (&run->lock);
  g_free (run->stage);
  g_free (run);
}

void
tg_worker_run (const TgWorker *worker, gpointer owner, gpointer job, GCancellable *cancellable)
{
  Run *run = g_new0 (Run, 1);

  run->worker = worker;
  run->job = job;
  g_weak_ref_init (&run->owner, owner);
  g_mutex_init (&run->lock);
  if (worker->report != NULL)
    run->timer = g_timeout_add (REPORT_INTERVAL_MSEC, report_progress, run);

  /* An import that has been stored must not be reported as cancelled. */
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, finish, run);
  g_task_set_check_cancellable (task, FALSE);
  g_task_set_task_data (task, run, NULL);
  g_task_run_in_thread (task, work_in_thread);
}

GCancellable *
tg_worker_supersede (GCancellable **slot)
{
  g_cancellable_cancel (*slot);
  g_clear_object (slot);
  *slot = g_cancellable_new ();
  return *slot;
}
