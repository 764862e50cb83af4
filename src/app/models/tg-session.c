/* Page, scope and selection make a place; Back and Forward move along a list of places. */
#include "app/models/tg-session.h"

#include "app/models/tg-work.h"
#include "core/tg-i18n.h"

typedef struct
{
  const char *page; /* Interned. */
  TgFilter *filter;
  TgRow selected;
  const char *tab; /* Interned; NULL until the page has said. */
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
};

G_DEFINE_FINAL_TYPE (TgSession, tg_session, G_TYPE_OBJECT)

enum
{
  CASE_CHANGED,
  VIEW_CHANGED,
  ROWS_CHANGED,
  CHECKED,
  NOTICE,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

static void
place_clear (gpointer place)
{
  tg_filter_free (((Place *) place)->filter);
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
  self->is_selecting = FALSE;
  g_signal_emit (self, signals[ROWS_CHANGED], 0);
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
  self->is_selecting = TRUE;
  tg_work_start (&work, self, selection, &self->selecting);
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
take_snapshot (TgSession *self, gboolean is_news)
{
  TgSnapshot *previous = self->snapshot;

  self->snapshot = tg_case_dup_snapshot (self->opened);
  if (tg_snapshot_get_trail (self->snapshot) != tg_snapshot_get_trail (previous))
    {
      /* Row numbers mean nothing in another trail. */
      for (guint i = 0; i < self->places->len; i++)
        g_array_index (self->places, Place, i).selected = TG_ROW_NONE;
      g_clear_pointer (&self->rows, g_array_unref);
      start_selecting (self);
      g_signal_emit (self, signals[ROWS_CHANGED], 0);
    }
  if (is_news || tg_snapshot_get_trail (self->snapshot) != tg_snapshot_get_trail (previous))
    g_signal_emit (self, signals[CASE_CHANGED], 0);
  if (!self->is_checked && tg_snapshot_is_checked (self->snapshot))
    {
      self->is_checked = TRUE;
      g_signal_emit (self, signals[CHECKED], 0);
    }
  tg_work_discard (previous, (GDestroyNotify) tg_snapshot_unref);
}

void
tg_session_reload (TgSession *self)
{
  take_snapshot (self, TRUE);
}

void
tg_session_take_findings (TgSession *self)
{
  if (!self->is_checked)
    take_snapshot (self, FALSE);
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

static void
go_to_row (TgSession *self, const char *page, const TgFilter *filter, TgRow row)
{
  const Place *from = here (self);
  const gboolean same_scope = tg_filter_equal (from->filter, filter);

  if (same_scope && g_str_equal (from->page, page) && from->selected == row)
    return;

  const Place to = { g_intern_string (page), tg_filter_copy (filter), row, NULL };
  if (same_scope || !only_edits_search (from, &to))
    self->position++;
  g_array_set_size (self->places, self->position);
  g_array_append_val (self->places, to);

  if (!same_scope)
    start_selecting (self);
  g_signal_emit (self, signals[VIEW_CHANGED], 0);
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

gboolean
tg_session_can_step (TgSession *self, int direction)
{
  return direction < 0 ? self->position > 0 : self->position + 1 < self->places->len;
}

void
tg_session_step (TgSession *self, int direction)
{
  const TgFilter *left = here (self)->filter;

  if (!tg_session_can_step (self, direction))
    return;
  self->position = direction < 0 ? self->position - 1 : self->position + 1;
  if (!tg_filter_equal (left, here (self)->filter))
    start_selecting (self);
  g_signal_emit (self, signals[VIEW_CHANGED], 0);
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
  tg_session_set_tab (self, tab);
  g_signal_emit (self, signals[VIEW_CHANGED], 0);
}

GArray *
tg_session_get_rows (TgSession *self)
{
  return self->rows;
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
  if (self->site_time == site_time)
    return;
  self->site_time = site_time;
  g_signal_emit (self, signals[VIEW_CHANGED], 0);
}

static void
append_time (TgSession *self, TgRow row, GString *out)
{
  const TgTrail *trail = tg_snapshot_get_trail (self->snapshot);
  const TgEvents *events = tg_trail_get_events (trail);
  const TgCode site = tg_events_get_code (events, row, TG_COLUMN_SITE);
  const TgZone *zone = self->site_time ? tg_trail_get_site_zone (trail, site) : NULL;

  if (events->times[row] == TG_TIME_NONE)
    {
      g_string_append (out, _ ("Undated"));
      return;
    }
  tg_time_append_display (out, events->times[row], zone);

  /* Among site times, one whose zone is unknown must not pass for local. */
  if (self->site_time && zone == NULL)
    g_string_append (out, " UTC");
}

void
tg_session_append_cell (TgSession *self, TgRow row, TgColumn column, GString *out)
{
  const TgTrail *trail = tg_snapshot_get_trail (self->snapshot);

  if (column == TG_COLUMN_TIMESTAMP)
    append_time (self, row, out);
  else if (column == TG_COLUMN_TYPE)
    g_string_append (
        out, tg_event_type_get_label (tg_events_get_type (tg_trail_get_events (trail), row)));
  else
    tg_trail_append_cell (trail, row, tg_column_get_label (column), out);
}

char *
tg_session_dup_cell (TgSession *self, TgRow row, TgColumn column)
{
  GString *cell = g_string_new (NULL);

  tg_session_append_cell (self, row, column, cell);
  return g_string_free (cell, FALSE);
}

void
tg_session_notify (TgSession *self, const char *sentence)
{
  g_signal_emit (self, signals[NOTICE], 0, sentence);
}

void
tg_session_watch (TgSession *self, const char *signal, GCallback callback, gpointer owner)
{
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
  g_value_set_boolean (value, TG_SESSION (object)->is_selecting);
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
  G_OBJECT_CLASS (klass)->finalize = tg_session_finalize;
  G_OBJECT_CLASS (klass)->get_property = tg_session_get_property;

  /* Whether the rows are still the previous scope's. */
  g_object_class_install_property (
      G_OBJECT_CLASS (klass), 1,
      g_param_spec_boolean ("selecting", NULL, NULL, FALSE,
                            G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));

  signals[CASE_CHANGED] = new_plain_signal ("case-changed");
  signals[VIEW_CHANGED] = new_plain_signal ("view-changed");
  signals[ROWS_CHANGED] = new_plain_signal ("rows-changed");
  signals[CHECKED] = new_plain_signal ("checked");
  signals[NOTICE] = g_signal_new ("notice", TG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
tg_session_init (TgSession *self)
{
  const Place start = { g_intern_static_string ("overview"), tg_filter_new (), TG_ROW_NONE, NULL };

  self->places = g_array_new (FALSE, FALSE, sizeof (Place));
  g_array_set_clear_func (self->places, place_clear);
  g_array_append_val (self->places, start);
}
