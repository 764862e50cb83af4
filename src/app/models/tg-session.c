/* Page, scope and selection make a place; Back and Forward move along a list of places. */
#include "app/models/tg-session.h"

#include "app/models/tg-work.h"

#define SESSION_KEY "tg-session"

typedef struct
{
  const char *page; /* Interned. */
  TgFilter *filter;
  TgRow selected;
  const char *tab; /* Interned; NULL until the page has said. */

  /* Whose profile the page shows. The key is NULL on any other page. */
  TgColumn profile_column;
  char *profile_key;
} Place;

struct _TgSession
{
  GObject parent_instance;

  TgCase *opened;
  TgSnapshot *snapshot;
  GArray *places; /* Place, oldest first. */
  guint position;
  GArray *rows;
  GCancellable *selecting;
  gboolean is_selecting;
  gboolean site_time;
  gboolean is_checked;
  gboolean is_locked;
};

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

static void
place_clear (gpointer place)
{
  tg_filter_free (((Place *) place)->filter);
  g_free (((Place *) place)->profile_key);
}

static Place *
here (TgSession *self)
{
  return &g_array_index (self->places, Place, self->position);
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
  selection->rows = tg_trail_select (selection->trail, selection->filter, NULL);
  return TRUE;
}

static void
rows_selected (gpointer owner, gpointer job, const GError *error)
{
  TgSession *self = owner;
  Selection *selection = job;

  g_clear_pointer (&self->rows, g_array_unref);
  self->rows = g_steal_pointer (&selection->rows);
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

static void
start_selecting (TgSession *self)
{
  static const TgWork work = { select_rows, rows_selected, NULL, selection_free };
  Selection *selection = g_new0 (Selection, 1);

  selection->trail = tg_trail_ref (tg_snapshot_get_trail (self->snapshot));
  selection->filter = tg_filter_copy (here (self)->filter);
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
  start_selecting (self);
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

void
tg_session_reload (TgSession *self)
{
  TgSnapshot *previous = self->snapshot;

  self->snapshot = tg_case_dup_snapshot (self->opened);
  if (tg_snapshot_get_trail (self->snapshot) != tg_snapshot_get_trail (previous))
    {
      const gboolean had_rows = self->rows != NULL;

      /* Row numbers mean nothing in another trail. */
      for (guint i = 0; i < self->places->len; i++)
        g_array_index (self->places, Place, i).selected = TG_ROW_NONE;
      g_clear_pointer (&self->rows, g_array_unref);
      start_selecting (self);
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

const char *
tg_session_get_page (TgSession *self)
{
  return here (self)->page;
}

const TgFilter *
tg_session_get_filter (TgSession *self)
{
  return here (self)->filter;
}

/* Typing a search is one step for Back, however many keys it takes. */
static gboolean
only_edits_search (const Place *from, const Place *to)
{
  const char *before = from->filter->search;
  const char *after = to->filter->search;

  if (before == NULL || after == NULL || from->page != to->page
      || !(g_str_has_prefix (before, after) || g_str_has_prefix (after, before)))
    return FALSE;

  g_autoptr (TgFilter) edited = tg_filter_copy (from->filter);
  tg_filter_set_search (edited, after);
  return tg_filter_equal (edited, to->filter);
}

/* What follows from a place, to tell which of it a move has changed. */
typedef struct
{
  const char *page;
  gboolean can_go_back, can_go_forward;
} Bearings;

static Bearings
take_bearings (TgSession *self)
{
  return (Bearings){ here (self)->page, tg_session_can_step (self, -1),
                     tg_session_can_step (self, 1) };
}

static void
notify_move (TgSession *self, Bearings before)
{
  const Bearings after = take_bearings (self);

  notify_if (self, PROP_PLACE, TRUE);
  notify_if (self, PROP_PAGE, after.page != before.page);
  notify_if (self, PROP_CAN_GO_BACK, after.can_go_back != before.can_go_back);
  notify_if (self, PROP_CAN_GO_FORWARD, after.can_go_forward != before.can_go_forward);
}

/* Takes what @to holds. */
static void
move (TgSession *self, Place to)
{
  const Place *from = here (self);
  const Bearings before = take_bearings (self);
  const gboolean same_scope = tg_filter_equal (from->filter, to.filter);

  if (same_scope && from->page == to.page && from->selected == to.selected
      && from->profile_column == to.profile_column
      && g_strcmp0 (from->profile_key, to.profile_key) == 0)
    {
      place_clear (&to);
      return;
    }

  if (same_scope || !only_edits_search (from, &to))
    self->position++;
  g_array_set_size (self->places, self->position);
  g_array_append_val (self->places, to);

  if (!same_scope)
    start_selecting (self);
  notify_move (self, before);
}

static void
go_to_row (TgSession *self, const char *page, const TgFilter *filter, TgRow row)
{
  const Place *from = here (self);
  Place to = { .page = g_intern_string (page), .filter = tg_filter_copy (filter), .selected = row };

  if (to.page == from->page)
    {
      to.profile_column = from->profile_column;
      to.profile_key = g_strdup (from->profile_key);
    }
  move (self, to);
}

void
tg_session_show_profile (TgSession *self, TgColumn column, const char *key)
{
  g_return_if_fail (tg_column_has_profile (column) && key != NULL);
  move (self, (Place){ .page = g_intern_static_string ("profile"),
                       .filter = tg_filter_new (),
                       .selected = here (self)->selected,
                       .profile_column = tg_column_get_key (column),
                       .profile_key = g_strdup (key) });
}

const char *
tg_session_get_profile (TgSession *self, TgColumn *column)
{
  *column = here (self)->profile_column;
  return here (self)->profile_key;
}

void
tg_session_go (TgSession *self, const char *page, const TgFilter *filter)
{
  const Place *from = here (self);

  go_to_row (self, page != NULL ? page : from->page, filter != NULL ? filter : from->filter,
             from->selected);
}

void
tg_session_add_filter (TgSession *self, TgColumn column, const char *value, gboolean negated)
{
  g_autoptr (TgFilter) filter = tg_filter_copy (here (self)->filter);

  tg_filter_add (filter, column, value, negated);
  tg_session_go (self, NULL, filter);
}

void
tg_session_show_row (TgSession *self, TgRow row)
{
  g_autoptr (TgFilter) everything = tg_filter_new ();
  g_autoptr (GArray) wanted = g_array_new (FALSE, FALSE, sizeof (TgRow));

  g_array_append_val (wanted, row);
  g_autoptr (GArray) shown =
      tg_trail_select (tg_snapshot_get_trail (self->snapshot), here (self)->filter, wanted);
  go_to_row (self, "events", shown->len > 0 ? here (self)->filter : everything, row);
}

void
tg_session_take_back_search (TgSession *self)
{
  g_autoptr (TgFilter) without = tg_filter_copy (here (self)->filter);

  tg_filter_set_search (without, NULL);
  if (here (self)->filter->search != NULL && self->position > 0
      && here (self)[-1].page == here (self)->page
      && tg_filter_equal (here (self)[-1].filter, without))
    tg_session_step (self, -1);
}

gboolean
tg_session_can_step (TgSession *self, int direction)
{
  return direction < 0 ? self->position > 0 : self->position + 1 < self->places->len;
}

void
tg_session_step (TgSession *self, int direction)
{
  const TgFilter *left = here (self)->filter;
  const Bearings before = take_bearings (self);

  if (!tg_session_can_step (self, direction))
    return;
  self->position = direction < 0 ? self->position - 1 : self->position + 1;
  if (!tg_filter_equal (left, here (self)->filter))
    start_selecting (self);
  notify_move (self, before);
}

const char *
tg_session_get_tab (TgSession *self)
{
  return here (self)->tab;
}

void
tg_session_set_tab (TgSession *self, const char *tab)
{
  here (self)->tab = g_intern_string (tab);
}

void
tg_session_show_tab (TgSession *self, const char *tab)
{
  const char *before = here (self)->tab;

  tg_session_set_tab (self, tab);
  notify_if (self, PROP_PLACE, here (self)->tab != before);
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

TgRow
tg_session_get_selected_row (TgSession *self)
{
  return here (self)->selected;
}

void
tg_session_set_selected_row (TgSession *self, TgRow row)
{
  here (self)->selected = row;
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

  g_cancellable_cancel (self->selecting);
  g_clear_object (&self->selecting);
  g_clear_pointer (&self->rows, g_array_unref);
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
      g_value_set_pointer (value, here (self));
      break;
    case PROP_PAGE:
      g_value_set_string (value, here (self)->page);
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
  const Place start = { .page = g_intern_static_string ("overview"),
                        .filter = tg_filter_new (),
                        .selected = TG_ROW_NONE };

  self->places = g_array_new (FALSE, FALSE, sizeof (Place));
  g_array_set_clear_func (self->places, place_clear);
  g_array_append_val (self->places, start);
}
