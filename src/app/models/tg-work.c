#include "app/models/tg-work.h"

#include "core/tg-array.h"
#include "core/tg-message.h"

#define PROGRESS_INTERVAL_MSEC 80

/* Work that takes so long has probably read whole columns. */
#define LONG_WORK_USEC (50 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  const TgWork *work;
  GWeakRef owner;
  gpointer job;
  GCancellable *cancellable;
  GCancellable **latest; /* Within the owner. */
  GError *error;
  guint timer;
  gboolean is_in_background;

  GMutex mutex;
  char *stage;
  double fraction;
} Running;

typedef struct
{
  gpointer data;
  GDestroyNotify free_data;
} Discarded;

static guint n_pending, n_awaited;
static GQueue postponed;  /* Running, in the background and not yet begun. */
static GArray *discarded; /* NULL while there is nothing. */

static gboolean
free_discarded (gpointer job, const TgProgress *progress, GError **error)
{
  g_array_set_size (job, 0);
  return TRUE;
}

static void
empty_discarded (gpointer unused)
{
  static const TgWork work = { free_discarded, NULL, NULL, (GDestroyNotify) g_array_unref };

  if (n_awaited == 0 && discarded != NULL)
    tg_work_start (&work, NULL, g_steal_pointer (&discarded), NULL);
}

static void
clear_discarded (gpointer element)
{
  ((Discarded *) element)->free_data (((Discarded *) element)->data);
}

void
tg_work_discard (gpointer data, GDestroyNotify free_data)
{
  if (data == NULL)
    return;
  if (discarded == NULL)
    {
      discarded = g_array_new (FALSE, FALSE, sizeof (Discarded));
      g_array_set_clear_func (discarded, clear_discarded);
      g_idle_add_once (empty_discarded, NULL);
    }
  g_array_append_vals (discarded, &(Discarded){ data, free_data }, 1);
}

static void
note_progress (const char *stage, double fraction, gpointer user_data)
{
  Running *self = user_data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  g_free (self->stage);
  self->stage = g_strdup (stage);
  self->fraction = fraction;
}

static gboolean
show_progress (gpointer user_data)
{
  Running *self = user_data;
  g_autoptr (GObject) owner = g_weak_ref_get (&self->owner);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  if (owner != NULL && self->stage != NULL)
    {
      g_autofree char *stage = tg_dup_for_user ("%s", self->stage);

      self->work->progress (owner, stage, self->fraction);
    }
  return G_SOURCE_CONTINUE;
}

static void
run_on_worker (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Running *self = data;
  const TgProgress progress = { self->cancellable, note_progress, self };
  const gint64 began = g_get_monotonic_time ();
  G_GNUC_UNUSED g_autoptr (TgSweeper) sweeper = tg_sweeper_new ();

  g_task_return_boolean (task, self->work->run (self->job, &progress, &self->error));
  if (g_get_monotonic_time () - began > LONG_WORK_USEC)
    tg_arrays_release ();
}

static void finish (GObject *source, GAsyncResult *result, gpointer user_data);

static void
begin (Running *self)
{
  g_autoptr (GTask) task = g_task_new (NULL, NULL, finish, self);

  g_task_set_task_data (task, self, NULL);
  g_task_run_in_thread (task, run_on_worker);
}

static void
begin_postponed (void)
{
  while (n_awaited == 0 && !g_queue_is_empty (&postponed))
    begin (g_queue_pop_head (&postponed));
}

static void
finish (GObject *source, GAsyncResult *result, gpointer user_data)
{
  Running *self = user_data;
  g_autoptr (GObject) owner = g_weak_ref_get (&self->owner);

  g_clear_handle_id (&self->timer, g_source_remove);
  if (owner != NULL && (self->latest == NULL || *self->latest == self->cancellable))
    self->work->done (owner, self->job, self->error);

  self->work->free_job (self->job);
  g_weak_ref_clear (&self->owner);
  g_object_unref (self->cancellable);
  g_clear_error (&self->error);
  g_mutex_clear (&self->mutex);
  g_free (self->stage);
  n_pending--;
  n_awaited -= !self->is_in_background;
  g_free (self);
  empty_discarded (NULL);
  begin_postponed ();
}

static Running *
running_new (const TgWork *work, gpointer owner, gpointer job, GCancellable **latest)
{
  Running *self = g_new (Running, 1);

  *self =
      (Running){ .work = work, .job = job, .cancellable = g_cancellable_new (), .latest = latest };
  g_weak_ref_init (&self->owner, owner);
  g_mutex_init (&self->mutex);
  if (latest != NULL)
    {
      g_cancellable_cancel (*latest);
      g_set_object (latest, self->cancellable);
    }
  if (work->progress != NULL)
    self->timer = g_timeout_add (PROGRESS_INTERVAL_MSEC, show_progress, self);

  n_pending++;
  return self;
}

void
tg_work_start (const TgWork *work, gpointer owner, gpointer job, GCancellable **latest)
{
  n_awaited++;
  begin (running_new (work, owner, job, latest));
}

void
tg_work_start_in_background (const TgWork *work, gpointer owner, gpointer job,
                             GCancellable **latest)
{
  Running *self = running_new (work, owner, job, latest);

  self->is_in_background = TRUE;
  g_queue_push_tail (&postponed, self);
  begin_postponed ();
}

void
tg_work_cancel (GCancellable **latest)
{
  g_cancellable_cancel (*latest);
  g_clear_object (latest);
}

gboolean
tg_work_is_pending (void)
{
  return n_pending > 0;
}

gboolean
tg_work_is_awaited (void)
{
  return n_awaited > 0;
}
