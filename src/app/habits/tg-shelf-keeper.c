#include "app/habits/tg-shelf-keeper.h"

#include "app/tg-work.h"
#include "core/tg-i18n.h"

#define KEEPER_KEY "tg-shelf-keeper"

G_DECLARE_FINAL_TYPE (TgShelfKeeper, tg_shelf_keeper, TG, SHELF_KEEPER, GObject)

struct _TgShelfKeeper
{
  GObject parent_instance;

  TgSession *session; /* Owns the keeper. */
  TgShelf *shelf;
  char *problem;
  GCancellable *reading;
};

G_DEFINE_FINAL_TYPE (TgShelfKeeper, tg_shelf_keeper, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct
{
  TgCase *opened;
  TgSnapshot *shown;
  TgShelf *shelf;

  /* A change has one of these. */
  TgSavedView *to_save;
  char *to_delete;
  TgRow to_toggle;
} Job;

static Job *
new_job (TgSession *session)
{
  Job *job = g_new0 (Job, 1);

  job->opened = tg_case_ref (tg_session_get_case (session));
  job->shown = tg_snapshot_ref (tg_session_get_snapshot (session));
  return job;
}

static void
free_job (gpointer data)
{
  Job *job = data;

  tg_case_unref (job->opened);
  tg_snapshot_unref (job->shown);
  g_clear_pointer (&job->shelf, tg_shelf_free);
  g_clear_pointer (&job->to_save, tg_saved_view_free);
  g_free (job->to_delete);
  g_free (job);
}

static gboolean
read_shelf (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->shelf = tg_case_read_shelf (job->opened, job->shown, error);
  return job->shelf != NULL;
}

static void
on_read (gpointer owner, gpointer job, const GError *error)
{
  TgShelfKeeper *self = owner;

  g_clear_pointer (&self->shelf, tg_shelf_free);
  g_free (self->problem);
  self->shelf = g_steal_pointer (&((Job *) job)->shelf);
  self->problem = error != NULL ? g_utf8_make_valid (error->message, -1) : NULL;
  g_signal_emit (self, changed_signal, 0);
}

static void
start_reading (TgShelfKeeper *self)
{
  static const TgWork work = { read_shelf, on_read, NULL, free_job };

  tg_work_start (&work, self, new_job (self->session), &self->reading);
}

/* The rows may be another trail's, and the views another reader's. */
static void
start_afresh (TgShelfKeeper *self)
{
  g_clear_pointer (&self->shelf, tg_shelf_free);
  start_reading (self);
  g_signal_emit (self, changed_signal, 0);
}

static TgShelfKeeper *
get_keeper (TgSession *session)
{
  TgShelfKeeper *self = g_object_get_data (G_OBJECT (session), KEEPER_KEY);

  if (self == NULL)
    {
      self = g_object_new (tg_shelf_keeper_get_type (), NULL);
      self->session = session;
      g_object_set_data_full (G_OBJECT (session), KEEPER_KEY, self, g_object_unref);
      tg_session_watch (session, "case-changed", G_CALLBACK (start_afresh), self);
      start_reading (self);
    }
  return self;
}

void
tg_shelf_keeper_watch (TgSession *session, GCallback changed, gpointer owner)
{
  g_signal_connect_object (get_keeper (session), "changed", changed, owner, G_CONNECT_SWAPPED);
}

const TgShelf *
tg_shelf_keeper_get (TgSession *session, const char **problem)
{
  const TgShelfKeeper *self = get_keeper (session);

  if (problem != NULL)
    *problem = self->problem;
  return self->shelf;
}

gboolean
tg_shelf_keeper_has_bookmark (TgSession *session, TgRow row)
{
  const TgShelf *shelf = tg_shelf_keeper_get (session, NULL);

  return shelf != NULL && g_array_binary_search (shelf->bookmarked, &row, tg_row_compare, NULL);
}

static gboolean
change_shelf (gpointer data, const TgProgress *progress, GError **error)
{
  const Job *job = data;

  if (job->to_save != NULL)
    return tg_case_save_view (job->opened, job->shown, job->to_save, error);
  if (job->to_delete != NULL)
    return tg_case_delete_view (job->opened, job->shown, job->to_delete, error);
  return tg_case_toggle_bookmark (job->opened, job->shown, job->to_toggle, error);
}

static void
on_changed (gpointer owner, gpointer job, const GError *error)
{
  TgShelfKeeper *self = owner;
  g_autofree char *problem = error != NULL ? g_utf8_make_valid (error->message, -1) : NULL;

  if (problem != NULL)
    tg_session_notify (self->session, problem);
  else if (((const Job *) job)->to_save != NULL)
    tg_session_notify (self->session, _ ("The view was saved"));
  start_reading (self);
}

static const TgWork changing = { change_shelf, on_changed, NULL, free_job };

void
tg_shelf_keeper_toggle_bookmark (TgSession *session, TgRow row)
{
  Job *job;

  if (row == TG_ROW_NONE)
    return;
  job = new_job (session);
  job->to_toggle = row;
  tg_work_start (&changing, get_keeper (session), job, NULL);
}

void
tg_shelf_keeper_save_view (TgSession *session, const char *name)
{
  Job *job = new_job (session);

  job->to_save =
      tg_saved_view_new (name, tg_session_get_page (session), tg_session_get_tab (session),
                         tg_session_get_filter (session), tg_session_get_site_time (session));
  tg_work_start (&changing, get_keeper (session), job, NULL);
}

void
tg_shelf_keeper_delete_view (TgSession *session, const char *name)
{
  Job *job = new_job (session);

  job->to_delete = g_strdup (name);
  tg_work_start (&changing, get_keeper (session), job, NULL);
}

static void
tg_shelf_keeper_finalize (GObject *object)
{
  TgShelfKeeper *self = TG_SHELF_KEEPER (object);

  g_clear_pointer (&self->shelf, tg_shelf_free);
  g_clear_object (&self->reading);
  g_free (self->problem);
  G_OBJECT_CLASS (tg_shelf_keeper_parent_class)->finalize (object);
}

static void
tg_shelf_keeper_class_init (TgShelfKeeperClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_shelf_keeper_finalize;
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
}

static void
tg_shelf_keeper_init (TgShelfKeeper *self)
{
}
