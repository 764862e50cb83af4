#include "app/models/tg-saved-views-model.h"

#include "app/models/tg-work.h"
#include "core/tg-i18n.h"

#define KEEPER_KEY "tg-saved-views-model"

G_DECLARE_FINAL_TYPE (TgSavedViewsModel, tg_saved_views_model, TG, SAVED_VIEWS_MODEL, GObject)

struct _TgSavedViewsModel
{
  GObject parent_instance;

  TgSession *session; /* Owns the keeper. */
  TgSavedViews *saved;
  char *problem;
  GCancellable *reading;
};

G_DEFINE_FINAL_TYPE (TgSavedViewsModel, tg_saved_views_model, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct
{
  TgCase *opened;
  TgSnapshot *shown;
  TgSavedViews *saved;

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
  g_clear_pointer (&job->saved, tg_saved_views_free);
  g_clear_pointer (&job->to_save, tg_saved_view_free);
  g_free (job->to_delete);
  g_free (job);
}

static gboolean
read_saved_views (gpointer data, const TgProgress *progress, GError **error)
{
  Job *job = data;

  job->saved = tg_case_read_saved_views (job->opened, job->shown, error);
  return job->saved != NULL;
}

static void
on_read (gpointer owner, gpointer job, const GError *error)
{
  TgSavedViewsModel *self = owner;

  g_clear_pointer (&self->saved, tg_saved_views_free);
  g_free (self->problem);
  self->saved = g_steal_pointer (&((Job *) job)->saved);
  self->problem = error != NULL ? g_utf8_make_valid (error->message, -1) : NULL;
  g_signal_emit (self, changed_signal, 0);
}

static void
start_reading (TgSavedViewsModel *self)
{
  static const TgWork work = { read_saved_views, on_read, NULL, free_job };

  tg_work_start (&work, self, new_job (self->session), &self->reading);
}

/* The rows may be another trail's, and the views another reader's. */
static void
start_afresh (TgSavedViewsModel *self)
{
  g_clear_pointer (&self->saved, tg_saved_views_free);
  start_reading (self);
  g_signal_emit (self, changed_signal, 0);
}

static TgSavedViewsModel *
get_keeper (TgSession *session)
{
  TgSavedViewsModel *self = g_object_get_data (G_OBJECT (session), KEEPER_KEY);

  if (self == NULL)
    {
      self = g_object_new (tg_saved_views_model_get_type (), NULL);
      self->session = session;
      g_object_set_data_full (G_OBJECT (session), KEEPER_KEY, self, g_object_unref);
      tg_session_watch (session, "snapshot", G_CALLBACK (start_afresh), self);
      start_reading (self);
    }
  return self;
}

void
tg_saved_views_model_watch (TgSession *session, GCallback changed, gpointer owner)
{
  g_signal_connect_object (get_keeper (session), "changed", changed, owner, G_CONNECT_SWAPPED);
}

const TgSavedViews *
tg_saved_views_model_get (TgSession *session, const char **problem)
{
  const TgSavedViewsModel *self = get_keeper (session);

  if (problem != NULL)
    *problem = self->problem;
  return self->saved;
}

gboolean
tg_saved_views_model_has_bookmark (TgSession *session, TgRow row)
{
  const TgSavedViews *saved = tg_saved_views_model_get (session, NULL);

  return saved != NULL && g_array_binary_search (saved->bookmarked, &row, tg_row_compare, NULL);
}

static gboolean
change_saved_views (gpointer data, const TgProgress *progress, GError **error)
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
  TgSavedViewsModel *self = owner;
  g_autofree char *problem = error != NULL ? g_utf8_make_valid (error->message, -1) : NULL;

  if (problem != NULL)
    tg_session_notify (self->session, problem);
  else if (((const Job *) job)->to_save != NULL)
    tg_session_notify (self->session, _ ("The view was saved"));
  start_reading (self);
}

static const TgWork changing = { change_saved_views, on_changed, NULL, free_job };

void
tg_saved_views_model_toggle_bookmark (TgSession *session, TgRow row)
{
  Job *job;

  if (row == TG_ROW_NONE)
    return;
  job = new_job (session);
  job->to_toggle = row;
  tg_work_start (&changing, get_keeper (session), job, NULL);
}

void
tg_saved_views_model_save_view (TgSession *session, const char *name)
{
  Job *job = new_job (session);

  job->to_save =
      tg_saved_view_new (name, tg_session_get_page (session), tg_session_get_tab (session),
                         tg_session_get_filter (session), tg_session_get_site_time (session));
  tg_work_start (&changing, get_keeper (session), job, NULL);
}

void
tg_saved_views_model_delete_view (TgSession *session, const char *name)
{
  Job *job = new_job (session);

  job->to_delete = g_strdup (name);
  tg_work_start (&changing, get_keeper (session), job, NULL);
}

static void
tg_saved_views_model_finalize (GObject *object)
{
  TgSavedViewsModel *self = TG_SAVED_VIEWS_MODEL (object);

  g_clear_pointer (&self->saved, tg_saved_views_free);
  g_clear_object (&self->reading);
  g_free (self->problem);
  G_OBJECT_CLASS (tg_saved_views_model_parent_class)->finalize (object);
}

static void
tg_saved_views_model_class_init (TgSavedViewsModelClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_saved_views_model_finalize;
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
}

static void
tg_saved_views_model_init (TgSavedViewsModel *self)
{
}
