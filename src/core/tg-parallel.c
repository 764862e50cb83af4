#include "core/tg-parallel.h"

#include "core/tg-language.h"

struct _TgJob
{
  GThread *thread;
  GThreadFunc func;
  gpointer data, context;
};

static _Thread_local gpointer thread_context;

gpointer
tg_job_get_context (void)
{
  return thread_context;
}

void
tg_job_set_context (gpointer context)
{
  thread_context = context;
}

static gpointer
run_job (gpointer data)
{
  const TgJob *self = data;

  thread_context = self->context;
  return self->func (self->data);
}

TgJob *
tg_job_start (GThreadFunc func, gpointer data)
{
  TgJob *self = g_new (TgJob, 1);

  *self = (TgJob){ NULL, func, data, thread_context };
  self->thread = tg_thread_new ("job", run_job, self);
  return self;
}

gpointer
tg_job_finish (TgJob *self)
{
  gpointer result = g_thread_join (self->thread);

  g_free (self);
  return result;
}

typedef struct
{
  guint length, grain, n_shares;
  TgShareFunc func;
  gpointer data;
  int n_begun, n_workers; /* Atomic. */
} Work;

guint
tg_parallel_count_workers (void)
{
  return MIN (g_get_num_processors (), TG_MOST_WORKERS);
}

static void
take_shares (Work *work, guint worker)
{
  for (guint share; (share = (guint) g_atomic_int_add (&work->n_begun, 1)) < work->n_shares;)
    {
      const guint begin = share * work->grain;

      work->func (begin, begin + MIN (work->grain, work->length - begin), worker, work->data);
    }
}

static gpointer
help (gpointer data)
{
  Work *work = data;

  take_shares (work, (guint) g_atomic_int_add (&work->n_workers, 1));
  return NULL;
}

void
tg_parallel_for (guint length, guint grain, TgShareFunc func, gpointer data)
{
  const guint n_shares = length > 0 ? (length - 1) / grain + 1 : 0;
  const guint n_helpers = n_shares > 1 ? MIN (n_shares, tg_parallel_count_workers ()) - 1 : 0;
  Work work = { length, grain, n_shares, func, data, .n_workers = 1 };
  TgJob *helpers[TG_MOST_WORKERS];

  for (guint i = 0; i < n_helpers; i++)
    helpers[i] = tg_job_start (help, &work);
  take_shares (&work, 0);
  for (guint i = 0; i < n_helpers; i++)
    tg_job_finish (helpers[i]);
}

#define SLOTS_PER_WORKER 4

typedef struct
{
  TgMakeFunc make;
  gpointer data;
  guint n_slots;
  GMutex mutex; /* Guards the rest. */
  GCond changed;
  guint length, n_begun, n_taken;
  gboolean is_made[SLOTS_PER_WORKER * TG_MOST_WORKERS];
} Line;

guint
tg_parallel_count_slots (void)
{
  return SLOTS_PER_WORKER * tg_parallel_count_workers ();
}

/* Makes the next item if it has a slot, and else waits for a change. Needs the mutex. */
static void
make_or_wait (Line *line)
{
  const guint index = line->n_begun;

  if (index == line->length || index == line->n_taken + line->n_slots)
    {
      g_cond_wait (&line->changed, &line->mutex);
      return;
    }
  line->n_begun++;
  g_mutex_unlock (&line->mutex);
  line->make (index, index % line->n_slots, line->data);
  g_mutex_lock (&line->mutex);
  line->is_made[index % line->n_slots] = TRUE;
  g_cond_broadcast (&line->changed);
}

static gpointer
make_items (gpointer data)
{
  Line *line = data;

  g_mutex_lock (&line->mutex);
  while (line->n_begun < line->length)
    make_or_wait (line);
  g_mutex_unlock (&line->mutex);
  return NULL;
}

gboolean
tg_parallel_in_order (guint length, TgMakeFunc make, TgTakeFunc take, gpointer data)
{
  const guint n_helpers = CLAMP (length, 1, tg_parallel_count_workers ()) - 1;
  Line line = { make, data, tg_parallel_count_slots (), .length = length };
  TgJob *helpers[TG_MOST_WORKERS];
  gboolean goes_on = TRUE;

  g_mutex_init (&line.mutex);
  g_cond_init (&line.changed);
  for (guint i = 0; i < n_helpers; i++)
    helpers[i] = tg_job_start (make_items, &line);
  g_mutex_lock (&line.mutex);
  for (guint index = 0; goes_on && index < length; index++)
    {
      while (!line.is_made[index % line.n_slots])
        make_or_wait (&line);
      g_mutex_unlock (&line.mutex);
      goes_on = take (index, index % line.n_slots, data);
      g_mutex_lock (&line.mutex);
      line.is_made[index % line.n_slots] = FALSE;
      line.n_taken++;
      line.length = goes_on ? length : line.n_begun;
      g_cond_broadcast (&line.changed);
    }
  g_mutex_unlock (&line.mutex);
  for (guint i = 0; i < n_helpers; i++)
    tg_job_finish (helpers[i]);
  g_mutex_clear (&line.mutex);
  g_cond_clear (&line.changed);
  return goes_on;
}

struct _TgPipe
{
  GFunc consume;
  gpointer data;
  TgJob *thread;
  GMutex mutex;
  GCond changed;
  GQueue items; /* The head stays while it is consumed. */
  gboolean is_closed;
};

TgPipe *
tg_pipe_new (GFunc consume, gpointer data)
{
  TgPipe *self = g_new0 (TgPipe, 1);

  self->consume = consume;
  self->data = data;
  g_mutex_init (&self->mutex);
  g_cond_init (&self->changed);
  return self;
}

static gpointer
consume_items (gpointer data)
{
  TgPipe *self = data;

  g_mutex_lock (&self->mutex);
  while (self->items.length > 0 || !self->is_closed)
    {
      gpointer item = g_queue_peek_head (&self->items);

      if (self->items.length == 0)
        {
          g_cond_wait (&self->changed, &self->mutex);
          continue;
        }
      g_mutex_unlock (&self->mutex);
      self->consume (item, self->data);
      g_mutex_lock (&self->mutex);
      g_queue_pop_head (&self->items);
      g_cond_signal (&self->changed);
    }
  g_mutex_unlock (&self->mutex);
  return NULL;
}

void
tg_pipe_free (TgPipe *self)
{
  g_mutex_lock (&self->mutex);
  self->is_closed = TRUE;
  g_cond_signal (&self->changed);
  g_mutex_unlock (&self->mutex);
  if (self->thread != NULL)
    tg_job_finish (self->thread);
  g_mutex_clear (&self->mutex);
  g_cond_clear (&self->changed);
  g_free (self);
}

void
tg_pipe_push (TgPipe *self, gpointer item)
{
  if (self->thread == NULL)
    self->thread = tg_job_start (consume_items, self);
  g_mutex_lock (&self->mutex);
  while (self->items.length == TG_PIPE_DEPTH)
    g_cond_wait (&self->changed, &self->mutex);
  g_queue_push_tail (&self->items, item);
  g_cond_signal (&self->changed);
  g_mutex_unlock (&self->mutex);
}

gboolean
tg_pipe_is_full (TgPipe *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  return self->items.length == TG_PIPE_DEPTH;
}

void
tg_pipe_drain (TgPipe *self)
{
  g_mutex_lock (&self->mutex);
  while (self->items.length > 0)
    g_cond_wait (&self->changed, &self->mutex);
  g_mutex_unlock (&self->mutex);
}
