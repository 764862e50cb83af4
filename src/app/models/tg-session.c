#include "app/models/tg-session-private.h"

#include "app/models/tg-work.h"

#define SESSION_KEY "tg-session"

G_DEFINE_FINAL_TYPE (TgSession, tg_session, G_TYPE_OBJECT)

enum
{
  PROP_SNAPSHOT = 1,
  PROP_CHECKED,
  PROP_PLACE,
  PROP_PAGE,
  PROP_CAN_GO_BACK,
  PROP_CAN_GO_FORWARD,
  PROP_ROWS,
  PROP_SELECTING,
  PROP_SITE_TIME,
  PROP_LOCKED,
  N_PROPERTIES
};

static GParamSpec *properties[N_PROPERTIES];
static guint notice_signal, change_signal;

static void
notify_if (TgSession *self, guint property, gboolean has_changed)
{
  if (has_changed)
    g_object_notify_by_pspec (G_OBJECT (self), properties[property]);
}

static void
set_flag (TgSession *self, guint property, gboolean *flag, gboolean value)
{
  const gboolean has_changed = *flag != (value != FALSE);

  *flag = value != FALSE;
  notify_if (self, property, has_changed);
}

typedef struct
{
  TgTrail *trail;
  TgFilter *filter;
  GArray *rows;
} Selection;

static gboolean
select_rows (gpointer job, const TgProgress *progress, GError **error)
{
  Selection *selection = job;

  if (g_cancellable_set_error_if_cancelled (progress->cancellable, error))
    return FALSE;
  if (selection->rows == NULL)
    selection->rows = tg_trail_select (selection->trail, selection->filter, NULL);
  return TRUE;
}

static gboolean
asks_for_all (const TgFilter *filter)
{
  return filter->terms->len == 0 && tg_filter_is_empty (filter);
}

static void
rows_selected (gpointer owner, gpointer job, const GError *error)
{
  TgSession *self = owner;
  Selection *selection = job;

  tg_work_discard (g_steal_pointer (&self->rows), (GDestroyNotify) g_array_unref);
  self->rows = g_steal_pointer (&selection->rows);
  if (self->all_rows == NULL && asks_for_all (selection->filter))
    self->all_rows = g_array_ref (self->rows);
  set_flag (self, PROP_SELECTING, &self->is_selecting, FALSE);
  notify_if (self, PROP_ROWS, TRUE);
}

static void
selection_free (gpointer job)
{
  Selection *selection = job;

  tg_trail_unref (selection->trail);
  tg_filter_free (selection->filter);
  g_clear_pointer (&selection->rows, g_array_unref);
  g_free (selection);
}

void
tg_session_start_selecting (TgSession *self)
{
  static const TgWork work = { select_rows, rows_selected, NULL, selection_free };
  Selection *selection = g_new0 (Selection, 1);

  selection->trail = tg_trail_ref (tg_snapshot_get_trail (self->snapshot));
  selection->filter = tg_filter_copy (tg_session_get_filter (self));
  if (self->all_rows != NULL && asks_for_all (selection->filter))
    selection->rows = g_array_ref (self->all_rows);
  tg_work_start (&work, self, selection, &self->selecting);
  set_flag (self, PROP_SELECTING, &self->is_selecting, TRUE);
}

TgSession *
tg_session_new (TgCase *opened)
{
  TgSession *self = g_object_new (TG_TYPE_SESSION, NULL);

  self->opened = opened;
  self->snapshot = tg_case_dup_snapshot (opened);
  self->is_checked = tg_snapshot_is_checked (self->snapshot);
  tg_session_start_selecting (self);
  return self;
}

void
tg_session_attach (TgSession *self, GtkWindow *window)
{
  g_object_set_data (G_OBJECT (window), SESSION_KEY, self);
}

TgSession *
tg_session_find (GtkWidget *widget)
{
  TgSession *self = NULL;

  for (GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (widget));
       window != NULL && self == NULL; window = gtk_window_get_transient_for (window))
    self = g_object_get_data (G_OBJECT (window), SESSION_KEY);
  return self;
}

TgCase *
tg_session_get_case (TgSession *self)
{
  return self->opened;
}

TgSnapshot *
tg_session_get_snapshot (TgSession *self)
{
  return self->snapshot;
}

const TgTrail *
tg_session_get_trail (TgSession *self)
{
  return tg_snapshot_get_trail (self->snapshot);
}

static void
forget_rows (TgSession *self)
{
  tg_work_discard (g_steal_pointer (&self->rows), (GDestroyNotify) g_array_unref);
  tg_work_discard (g_steal_pointer (&self->all_rows), (GDestroyNotify) g_array_unref);
}

void
tg_session_reload (TgSession *self)
{
  TgSnapshot *previous = self->snapshot;

  self->snapshot = tg_case_dup_snapshot (self->opened);
  if (tg_snapshot_get_trail (self->snapshot) != tg_snapshot_get_trail (previous))
    {
      const gboolean had_rows = self->rows != NULL;

      /* Row numbers mean nothing in another trail. */
      tg_session_forget_selected_rows (self);
      forget_rows (self);
      tg_session_start_selecting (self);
      notify_if (self, PROP_ROWS, had_rows);
    }
  notify_if (self, PROP_SNAPSHOT, self->snapshot != previous);
  if (tg_snapshot_is_checked (self->snapshot))
    set_flag (self, PROP_CHECKED, &self->is_checked, TRUE);
  tg_work_discard (previous, (GDestroyNotify) tg_snapshot_unref);
}

void
tg_session_request_change (TgSession *self, TgOpening *change)
{
  g_signal_emit (self, change_signal, 0, change);
}

gboolean
tg_session_is_locked (TgSession *self)
{
  return self->is_locked;
}

void
tg_session_set_locked (TgSession *self, gboolean is_locked)
{
  set_flag (self, PROP_LOCKED, &self->is_locked, is_locked);
}

GArray *
tg_session_get_rows (TgSession *self)
{
  return self->rows;
}

gboolean
tg_session_is_selecting (TgSession *self)
{
  return self->is_selecting;
}

gboolean
tg_session_get_site_time (TgSession *self)
{
  return self->site_time;
}

void
tg_session_set_site_time (TgSession *self, gboolean site_time)
{
  set_flag (self, PROP_SITE_TIME, &self->site_time, site_time);
}

void
tg_session_notify (TgSession *self, const char *sentence)
{
  g_signal_emit (self, notice_signal, 0, sentence);
}

void
tg_session_watch (TgSession *self, const char *property, GCallback callback, gpointer owner)
{
  g_autofree char *signal = g_strconcat ("notify::", property, NULL);

  g_return_if_fail (g_object_class_find_property (G_OBJECT_GET_CLASS (self), property) != NULL);
  g_signal_connect_object (self, signal, callback, owner, G_CONNECT_SWAPPED);
}

static void
tg_session_finalize (GObject *object)
{
  TgSession *self = TG_SESSION (object);

  tg_work_cancel (&self->selecting);
  forget_rows (self);
  g_array_unref (self->places);
  tg_work_discard (self->snapshot, (GDestroyNotify) tg_snapshot_unref);
  tg_work_discard (self->opened, (GDestroyNotify) tg_case_unref);
  G_OBJECT_CLASS (tg_session_parent_class)->finalize (object);
}

static void
tg_session_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  TgSession *self = TG_SESSION (object);

  switch (id)
    {
    case PROP_SNAPSHOT:
      g_value_set_pointer (value, self->snapshot);
      break;
    case PROP_CHECKED:
      g_value_set_boolean (value, self->is_checked);
      break;
    case PROP_PLACE:
      g_value_set_pointer (value, self->places);
      break;
    case PROP_PAGE:
      g_value_set_string (value, tg_session_get_page (self));
      break;
    case PROP_CAN_GO_BACK:
      g_value_set_boolean (value, tg_session_can_step (self, -1));
      break;
    case PROP_CAN_GO_FORWARD:
      g_value_set_boolean (value, tg_session_can_step (self, 1));
      break;
    case PROP_ROWS:
      g_value_set_boxed (value, self->rows);
      break;
    case PROP_SELECTING:
      g_value_set_boolean (value, self->is_selecting);
      break;
    case PROP_SITE_TIME:
      g_value_set_boolean (value, self->site_time);
      break;
    case PROP_LOCKED:
      g_value_set_boolean (value, self->is_locked);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
tg_session_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_SITE_TIME)
    tg_session_set_site_time (TG_SESSION (object), g_value_get_boolean (value));
  else if (id == PROP_LOCKED)
    tg_session_set_locked (TG_SESSION (object), g_value_get_boolean (value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
tg_session_class_init (TgSessionClass *klass)
{
  const GParamFlags readable = G_PARAM_READABLE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
  const GParamFlags writable = readable | G_PARAM_WRITABLE;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->finalize = tg_session_finalize;
  object_class->get_property = tg_session_get_property;
  object_class->set_property = tg_session_set_property;

  properties[PROP_SNAPSHOT] = g_param_spec_pointer ("snapshot", NULL, NULL, readable);
  properties[PROP_CHECKED] = g_param_spec_boolean ("checked", NULL, NULL, FALSE, readable);
  properties[PROP_PLACE] = g_param_spec_pointer ("place", NULL, NULL, readable);
  properties[PROP_PAGE] = g_param_spec_string ("page", NULL, NULL, NULL, readable);
  properties[PROP_CAN_GO_BACK] = g_param_spec_boolean ("can-go-back", NULL, NULL, FALSE, readable);
  properties[PROP_CAN_GO_FORWARD] =
      g_param_spec_boolean ("can-go-forward", NULL, NULL, FALSE, readable);
  properties[PROP_ROWS] = g_param_spec_boxed ("rows", NULL, NULL, G_TYPE_ARRAY, readable);
  properties[PROP_SELECTING] = g_param_spec_boolean ("selecting", NULL, NULL, FALSE, readable);
  properties[PROP_SITE_TIME] = g_param_spec_boolean ("site-time", NULL, NULL, FALSE, writable);
  properties[PROP_LOCKED] = g_param_spec_boolean ("locked", NULL, NULL, FALSE, writable);
  g_object_class_install_properties (object_class, N_PROPERTIES, properties);

  notice_signal = g_signal_new ("notice", TG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_STRING);
  change_signal = g_signal_new ("change-requested", TG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
tg_session_init (TgSession *self)
{
  tg_session_init_places (self);
}
