/* The events are counted first, since that is quick and the checks take every processor. */
#include "app/models/tg-checking.h"

#include "app/models/tg-work.h"

struct _TgChecking
{
  GObject parent_instance;

  TgSession *session;
  GCancellable *counting, *running;
  TgCheckingStatus status;
};

G_DEFINE_FINAL_TYPE (TgChecking, tg_checking, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct
{
  TgTrail *trail;
  TgSummary summary;
} Count;

static void start_checks (TgChecking *self);

static gboolean
run_checks (gpointer opened, const TgProgress *progress, GError **error)
{
  return tg_case_run_checks (opened, progress, error);
}

static void
note_progress (gpointer owner, const char *stage, double fraction)
{
  TG_CHECKING (owner)->status.fraction = fraction;
  g_signal_emit (owner, changed_signal, 0);
}

static void
on_checked (gpointer owner, gpointer opened, const GError *error)
{
  TgChecking *self = owner;

  g_clear_object (&self->running);
  if (error != NULL)
    {
      self->status.is_stopped = TRUE;
      self->status.failure = g_strdup (error->message);
      g_signal_emit (self, changed_signal, 0);
    }
  /* Behind the lock screen the case may have another reader. Unlocking takes its snapshot. */
  else if (!tg_session_is_locked (self->session))
    {
      tg_session_reload (self->session);

      /* The reader changed while they ran. */
      if (!tg_snapshot_is_checked (tg_session_get_snapshot (self->session)))
        start_checks (self);
    }
}

static void
start_checks (TgChecking *self)
{
  static const TgWork work = { run_checks, on_checked, note_progress,
                               (GDestroyNotify) tg_case_unref };

  if (!self->status.is_stopped && self->running == NULL)
    tg_work_start (&work, self, tg_case_ref (tg_session_get_case (self->session)), &self->running);
  g_signal_emit (self, changed_signal, 0);
}

static gboolean
count_events (gpointer job, const TgProgress *progress, GError **error)
{
  tg_trail_summarize (((Count *) job)->trail, NULL, &((Count *) job)->summary);
  return TRUE;
}

static void
on_counted (gpointer owner, gpointer job, const GError *error)
{
  TgChecking *self = owner;

  self->status.summary = ((const Count *) job)->summary;
  self->status.has_summary = TRUE;
  start_checks (self);
}

static void
free_count (gpointer job)
{
  tg_trail_unref (((Count *) job)->trail);
  g_free (job);
}

/* Also when the reader changes, and with them what may be counted. */
static void
start_counting (TgChecking *self)
{
  static const TgWork work = { count_events, on_counted, NULL, free_count };
  const TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  Count *count;

  if (tg_snapshot_is_checked (snapshot))
    return;
  count = g_new0 (Count, 1);
  count->trail = tg_trail_ref (tg_snapshot_get_trail (snapshot));
  self->status.has_summary = FALSE;
  tg_work_start (&work, self, count, &self->counting);
  g_signal_emit (self, changed_signal, 0);
}

TgChecking *
tg_checking_new (TgSession *session)
{
  TgChecking *self = g_object_new (TG_TYPE_CHECKING, NULL);

  self->session = g_object_ref (session);
  tg_session_watch (session, "snapshot", G_CALLBACK (start_counting), self);
  start_counting (self);
  return self;
}

const TgCheckingStatus *
tg_checking_get_status (TgChecking *self)
{
  return &self->status;
}

void
tg_checking_stop (TgChecking *self)
{
  tg_work_cancel (&self->running);
  self->status.is_stopped = TRUE;
  g_signal_emit (self, changed_signal, 0);
}

void
tg_checking_resume (TgChecking *self)
{
  self->status.is_stopped = FALSE;
  self->status.fraction = -1;
  g_clear_pointer (&self->status.failure, g_free);
  start_checks (self);
}

static void
tg_checking_finalize (GObject *object)
{
  TgChecking *self = TG_CHECKING (object);

  tg_work_cancel (&self->running);
  g_clear_object (&self->counting);
  g_free (self->status.failure);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_checking_parent_class)->finalize (object);
}

static void
tg_checking_class_init (TgCheckingClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_checking_finalize;
  changed_signal = g_signal_new ("changed", TG_TYPE_CHECKING, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
tg_checking_init (TgChecking *self)
{
  self->status.fraction = -1;
}
