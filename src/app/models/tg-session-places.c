/* Page, scope and selection make a place; Back and Forward move along a list of places. */
#include "app/models/tg-session-private.h"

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

static Place *
here (TgSession *self)
{
  return &g_array_index (self->places, Place, self->position);
}

static void
place_clear (gpointer place)
{
  tg_filter_free (((Place *) place)->filter);
  g_free (((Place *) place)->profile_key);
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

  g_object_notify (G_OBJECT (self), "place");
  if (after.page != before.page)
    g_object_notify (G_OBJECT (self), "page");
  if (after.can_go_back != before.can_go_back)
    g_object_notify (G_OBJECT (self), "can-go-back");
  if (after.can_go_forward != before.can_go_forward)
    g_object_notify (G_OBJECT (self), "can-go-forward");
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
    tg_session_start_selecting (self);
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
    tg_session_start_selecting (self);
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
  if (here (self)->tab != before)
    g_object_notify (G_OBJECT (self), "place");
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

void
tg_session_forget_selected_rows (TgSession *self)
{
  for (guint i = 0; i < self->places->len; i++)
    g_array_index (self->places, Place, i).selected = TG_ROW_NONE;
}

void
tg_session_init_places (TgSession *self)
{
  const Place start = { .page = g_intern_static_string ("overview"),
                        .filter = tg_filter_new (),
                        .selected = TG_ROW_NONE };

  self->places = g_array_new (FALSE, FALSE, sizeof (Place));
  g_array_set_clear_func (self->places, place_clear);
  g_array_append_val (self->places, start);
}
