/* The state that all pages share. Page, scope and selection make a place; Back and Forward are
 * stacks of places. */
#include "app/tg-session.h"

#include "app/tg-worker.h"

typedef struct
{
  const char *page; /* Interned. */
  TgFilter *filter;
  char *pin_title;
  GArray *pinned;
  TgRow row;
  char *finding_id;
} Place;

struct _TgSession
{
  GObject parent_instance;

  TgCase *open_case;
  TgSnapshot *snapshot;
  Place *place;
  GPtrArray *back, *forward; /* Place, nearest last. */
  GArray *rows;
  GCancellable *selecting; /* Not NULL while rows are on their way. */
  gboolean site_time;
};

G_DEFINE_FINAL_TYPE (TgSession, tg_session, G_TYPE_OBJECT)

enum
{
  PROP_PAGE = 1,
  PROP_SITE_TIME,
  PROP_BUSY,
  PROP_CAN_GO_BACK,
  PROP_CAN_GO_FORWARD,
  N_PROPS
};

enum
{
  SNAPSHOT_CHANGED,
  SCOPE_CHANGED,
  ROWS_CHANGED,
  SELECTION_CHANGED,
  TOAST,
  N_SIGNALS
};

static GParamSpec *properties[N_PROPS];
static guint signals[N_SIGNALS];

static Place *
place_copy (const Place *place)
{
  Place *copy = g_memdup2 (place, sizeof *place);

  copy->filter = tg_filter_copy (place->filter);
  copy->pin_title = g_strdup (place->pin_title);
  copy->pinned = place->pinned != NULL ? g_array_ref (place->pinned) : NULL;
  copy->finding_id = g_strdup (place->finding_id);
  return copy;
}

static void
place_unpin (Place *place)
{
  g_clear_pointer (&place->pin_title, g_free);
  g_clear_pointer (&place->pinned, g_array_unref);
}

static void
place_set_filter (Place *place, const TgFilter *filter)
{
  tg_filter_free (place->filter);
  place->filter = filter != NULL ? tg_filter_copy (filter) : tg_filter_new ();
}

static void
place_free (gpointer data)
{
  Place *place = data;

  place_unpin (place);
  tg_filter_free (place->filter);
  g_free (place->finding_id);
  g_free (place);
}

static gboolean
has_same_scope (const Place *a, const Place *b)
{
  return a->pinned == b->pinned && tg_filter_equal (a->filter, b->filter);
}

typedef struct
{
  TgTrail *trail;
  Place *place;
  GCancellable *cancellable;
  GArray *rows;
} Selection;

static gboolean
select_rows (gpointer job, const TgProgress *progress, GError **error)
{
  Selection *selection = job;

  if (g_cancellable_set_error_if_cancelled (selection->cancellable, error))
    return FALSE;
  selection->rows =
      tg_trail_select (selection->trail, selection->place->filter, selection->place->pinned);
  return TRUE;
}

static void
rows_selected (gpointer owner, gpointer job, const GError *error)
{
  TgSession *self = owner;
  Selection *selection = job;

  if (selection->cancellable != self->selecting)
    return;
  g_clear_object (&self->selecting);
  g_array_unref (self->rows);
  self->rows = g_steal_pointer (&selection->rows);
  g_signal_emit (self, signals[ROWS_CHANGED], 0);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_BUSY]);
}

static void
selection_free (gpointer job)
{
  Selection *selection = job;

  tg_trail_unref (selection->trail);
  place_free (selection->place);
  g_object_unref (selection->cancellable);
  g_clear_pointer (&selection->rows, g_array_unref);
  g_free (selection);
}

static void
start_selecting (TgSession *self)
{
  static const TgWorker worker = { select_rows, rows_selected, NULL, selection_free };
  Selection *selection = g_new0 (Selection, 1);

  selection->trail = tg_trail_ref (self->snapshot->trail);
  selection->place = place_copy (self->place);
  selection->cancellable = g_object_ref (tg_worker_supersede (&self->selecting));
  tg_worker_run (&worker, self, selection, self->selecting);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_BUSY]);
}

static void
notify_history (TgSession *self)
{
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_CAN_GO_BACK]);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_CAN_GO_FORWARD]);
}

/* Takes @place, and leaves the present one on @stack, or nowhere if that is NULL. */
static void
move_to (TgSession *self, Place *place, GPtrArray *stack)
{
  Place *left = self->place;
  const gboolean new_scope = !has_same_scope (left, place);
  const gboolean new_page = left->page != place->page;
  const gboolean new_selection =
      left->row != place->row || g_strcmp0 (left->finding_id, place->finding_id) != 0;

  self->place = place;
  if (stack != NULL)
    g_ptr_array_add (stack, left);
  else
    place_free (left);

  if (new_scope)
    {
      start_selecting (self);
      g_signal_emit (self, signals[SCOPE_CHANGED], 0);
    }
  if (new_page)
    g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_PAGE]);
  if (new_selection)
    g_signal_emit (self, signals[SELECTION_CHANGED], 0);
  notify_history (self);
}

/* Typing a search is one step for Back, however many keys it takes. */
static gboolean
only_edits_search (const Place *from, const Place *to)
{
  const char *before = from->filter->search;
  const char *after = to->filter->search;

  if (before == NULL || after == NULL || from->page != to->page || from->pinned != to->pinned
      || !(g_str_has_prefix (before, after) || g_str_has_prefix (after, before)))
    return FALSE;

  g_autoptr (TgFilter) edited = tg_filter_copy (from->filter);
  tg_filter_set_search (edited, after);
  return tg_filter_equal (edited, to->filter);
}

/* Takes @place. */
static void
visit (TgSession *self, Place *place)
{
  if (place->page == self->place->page && has_same_scope (place, self->place))
    {
      place_free (place);
      return;
    }
  g_ptr_array_set_size (self->forward, 0);
  move_to (self, place, only_edits_search (self->place, place) ? NULL : self->back);
}

TgSession *
tg_session_new (TgCase *open_case)
{
  TgSession *self = g_object_new (TG_TYPE_SESSION, NULL);

  self->open_case = tg_case_ref (open_case);
  self->snapshot = tg_case_dup_snapshot (open_case);
  start_selecting (self);
  return self;
}

TgCase *
tg_session_get_case (TgSession *self)
{
  return self->open_case;
}

TgSnapshot *
tg_session_get_snapshot (TgSession *self)
{
  return self->snapshot;
}

TgTrail *
tg_session_get_trail (TgSession *self)
{
  return self->snapshot->trail;
}

void
tg_session_refresh (TgSession *self)
{
  g_autoptr (TgSnapshot) previous = self->snapshot;

  self->snapshot = tg_case_dup_snapshot (self->open_case);
  if (self->snapshot->trail == previous->trail)
    {
      g_signal_emit (self, signals[SNAPSHOT_CHANGED], 0);
      return;
    }

  /* Row numbers mean nothing in another trail. */
  place_unpin (self->place);
  self->place->row = TG_ROW_NONE;
  g_ptr_array_set_size (self->back, 0);
  g_ptr_array_set_size (self->forward, 0);
  g_array_unref (self->rows);
  self->rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
  start_selecting (self);

  g_signal_emit (self, signals[ROWS_CHANGED], 0);
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
  g_signal_emit (self, signals[SCOPE_CHANGED], 0);
  g_signal_emit (self, signals[SNAPSHOT_CHANGED], 0);
  notify_history (self);
}

const TgFilter *
tg_session_get_filter (TgSession *self)
{
  return self->place->filter;
}

void
tg_session_set_filter (TgSession *self, const TgFilter *filter)
{
  Place *place = place_copy (self->place);

  place_set_filter (place, filter);
  visit (self, place);
}

void
tg_session_add_term (TgSession *self, TgColumn column, const char *value, gboolean negated)
{
  Place *place = place_copy (self->place);

  tg_filter_add (place->filter, column, value, negated);
  visit (self, place);
}

static Place *
new_unpinned_place (TgSession *self, const char *page, const TgFilter *filter)
{
  Place *place = place_copy (self->place);

  place->page = g_intern_string (page);
  place_unpin (place);
  place_set_filter (place, filter);
  return place;
}

void
tg_session_clear_scope (TgSession *self)
{
  visit (self, new_unpinned_place (self, self->place->page, NULL));
}

void
tg_session_show_events (TgSession *self, const TgFilter *filter)
{
  visit (self, new_unpinned_place (self, TG_PAGE_EVENTS, filter));
}

void
tg_session_show_rows (TgSession *self, const char *title, GArray *rows)
{
  Place *place = new_unpinned_place (self, TG_PAGE_EVENTS, NULL);

  place->pin_title = g_strdup (title);
  place->pinned = g_array_ref (rows);
  visit (self, place);
}

const char *
tg_session_get_pin_title (TgSession *self)
{
  return self->place->pin_title;
}

void
tg_session_unpin (TgSession *self)
{
  visit (self, new_unpinned_place (self, self->place->page, self->place->filter));
}

GArray *
tg_session_get_rows (TgSession *self)
{
  return self->rows;
}

gboolean
tg_session_is_busy (TgSession *self)
{
  return self->selecting != NULL;
}

gboolean
tg_session_is_narrowed (TgSession *self)
{
  return self->place->pinned != NULL || !tg_filter_is_empty (self->place->filter);
}

gboolean
tg_session_get_site_time (TgSession *self)
{
  return self->site_time;
}

void
tg_session_set_site_time (TgSession *self, gboolean site_time)
{
  if (self->site_time == !!site_time)
    return;
  self->site_time = !!site_time;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SITE_TIME]);
}

const TgZone *
tg_session_get_zone (TgSession *self, TgRow row)
{
  const TgTrail *trail = self->snapshot->trail;

  if (!self->site_time)
    return NULL;
  return tg_trail_get_site_zone (
      trail, tg_events_get_code (tg_trail_get_events (trail), row, TG_COLUMN_SITE));
}

const char *
tg_session_get_page (TgSession *self)
{
  return self->place->page;
}

void
tg_session_set_page (TgSession *self, const char *page)
{
  Place *place = place_copy (self->place);

  place->page = g_intern_string (page);
  visit (self, place);
}

TgRow
tg_session_get_selected_row (TgSession *self)
{
  return self->place->row;
}

void
tg_session_select_row (TgSession *self, TgRow row)
{
  if (self->place->row == row)
    return;
  self->place->row = row;
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

const TgFinding *
tg_session_get_selected_finding (TgSession *self)
{
  const char *id = self->place->finding_id;

  return id != NULL ? tg_results_find (self->snapshot->results, id) : NULL;
}

void
tg_session_select_finding (TgSession *self, const TgFinding *finding)
{
  const char *id = finding != NULL ? finding->id : NULL;

  if (g_strcmp0 (self->place->finding_id, id) == 0)
    return;
  g_free (self->place->finding_id);
  self->place->finding_id = g_strdup (id);
  g_signal_emit (self, signals[SELECTION_CHANGED], 0);
}

void
tg_session_go_back (TgSession *self)
{
  if (self->back->len > 0)
    move_to (self, g_ptr_array_steal_index (self->back, self->back->len - 1), self->forward);
}

void
tg_session_go_forward (TgSession *self)
{
  if (self->forward->len > 0)
    move_to (self, g_ptr_array_steal_index (self->forward, self->forward->len - 1), self->back);
}

void
tg_session_toast (TgSession *self, const char *text)
{
  g_signal_emit (self, signals[TOAST], 0, text);
}

static void
tg_session_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  TgSession *self = TG_SESSION (object);

  switch (id)
    {
    case PROP_PAGE:
      g_value_set_string (value, self->place->page);
      break;
    case PROP_SITE_TIME:
      g_value_set_boolean (value, self->site_time);
      break;
    case PROP_BUSY:
      g_value_set_boolean (value, tg_session_is_busy (self));
      break;
    case PROP_CAN_GO_BACK:
      g_value_set_boolean (value, self->back->len > 0);
      break;
    case PROP_CAN_GO_FORWARD:
      g_value_set_boolean (value, self->forward->len > 0);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
    }
}

static void
tg_session_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (id == PROP_PAGE)
    tg_session_set_page (TG_SESSION (object), g_value_get_string (value));
  else if (id == PROP_SITE_TIME)
    tg_session_set_site_time (TG_SESSION (object), g_value_get_boolean (value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
}

static void
tg_session_finalize (GObject *object)
{
  TgSession *self = TG_SESSION (object);

  g_cancellable_cancel (self->selecting);
  g_clear_object (&self->selecting);
  g_array_unref (self->rows);
  g_ptr_array_unref (self->back);
  g_ptr_array_unref (self->forward);
  place_free (self->place);
  tg_snapshot_unref (self->snapshot);
  tg_case_unref (self->open_case);
  G_OBJECT_CLASS (tg_session_parent_class)->finalize (object);
}

static guint
new_plain_signal (const char *name)
{
  return g_signal_new (name, TG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                       0);
}

static void
tg_session_class_init (TgSessionClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  const GParamFlags readable = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
  const GParamFlags writable = readable | G_PARAM_WRITABLE | G_PARAM_EXPLICIT_NOTIFY;

  object_class->get_property = tg_session_get_property;
  object_class->set_property = tg_session_set_property;
  object_class->finalize = tg_session_finalize;

  properties[PROP_PAGE] = g_param_spec_string ("page", NULL, NULL, TG_PAGE_OVERVIEW, writable);
  properties[PROP_SITE_TIME] = g_param_spec_boolean ("site-time", NULL, NULL, FALSE, writable);
  properties[PROP_BUSY] = g_param_spec_boolean ("busy", NULL, NULL, FALSE, readable);
  properties[PROP_CAN_GO_BACK] = g_param_spec_boolean ("can-go-back", NULL, NULL, FALSE, readable);
  properties[PROP_CAN_GO_FORWARD] =
      g_param_spec_boolean ("can-go-forward", NULL, NULL, FALSE, readable);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  signals[SNAPSHOT_CHANGED] = new_plain_signal ("snapshot-changed");
  signals[SCOPE_CHANGED] = new_plain_signal ("scope-changed");
  signals[ROWS_CHANGED] = new_plain_signal ("rows-changed");
  signals[SELECTION_CHANGED] = new_plain_signal ("selection-changed");
  signals[TOAST] = g_signal_new ("toast", TG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
tg_session_init (TgSession *self)
{
  self->place = g_new0 (Place, 1);
  self->place->page = g_intern_static_string (TG_PAGE_OVERVIEW);
  self->place->filter = tg_filter_new ();
  self->place->row = TG_ROW_NONE;
  self->back = g_ptr_array_new_with_free_func (place_free);
  self->forward = g_ptr_array_new_with_free_func (place_free);
  self->rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
}
