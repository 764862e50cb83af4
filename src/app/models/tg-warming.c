#include "app/models/tg-warming.h"

#include "app/models/tg-work.h"
#include "case/snapshot/tg-snapshot-scores.h"
#include "core/tg-array.h"

struct _TgWarming
{
  GObject parent_instance;

  TgSession *session;
  GCancellable *working;
};

G_DEFINE_FINAL_TYPE (TgWarming, tg_warming, G_TYPE_OBJECT)

/* The case may have been closed meanwhile, so the snapshot is let go of here. */
static gboolean
warm (gpointer job, const TgProgress *progress, GError **error)
{
  g_autoptr (TgSnapshot) snapshot = *(TgSnapshot **) job;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  tg_snapshot_get_measures (snapshot);
  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  tg_arrays_release ();
  tg_snapshot_get_patterns (snapshot, TG_COLUMN_SITE);
  return TRUE;
}

/* A snapshot that shares its data with an earlier one has it all at once. */
static void
start (TgWarming *self)
{
  static const TgWork work = { warm, NULL, NULL, g_free };
  TgSnapshot *snapshot = tg_session_get_snapshot (self->session);

  tg_work_cancel (&self->working);
  if (tg_snapshot_is_checked (snapshot)
      && tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)) >= TG_MANY_EVENTS)
    tg_work_start_in_background (
        &work, NULL,
        g_memdup2 (&(TgSnapshot *){ tg_snapshot_ref (snapshot) }, sizeof (TgSnapshot *)),
        &self->working);
}

TgWarming *
tg_warming_new (TgSession *session)
{
  TgWarming *self = g_object_new (TG_TYPE_WARMING, NULL);

  self->session = g_object_ref (session);
  tg_session_watch (session, "snapshot", G_CALLBACK (start), self);
  tg_session_watch (session, "checked", G_CALLBACK (start), self);
  start (self);
  return self;
}

static void
tg_warming_finalize (GObject *object)
{
  tg_work_cancel (&TG_WARMING (object)->working);
  g_object_unref (TG_WARMING (object)->session);
  G_OBJECT_CLASS (tg_warming_parent_class)->finalize (object);
}

static void
tg_warming_class_init (TgWarmingClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_warming_finalize;
}

static void
tg_warming_init (TgWarming *self)
{
}
