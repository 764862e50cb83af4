/* What all pages of a window share: the open case, the scope and its rows, and where the reviewer
 * is. Main thread only.
 *
 * Its properties notify only when they change:
 *   "snapshot"   the case as the reader sees it;
 *   "checked"    the snapshot has its findings at hand, and so will every later one;
 *   "place"      page, scope, selection and tab together: one step for Back and Forward;
 *   "page", "can-go-back" and "can-go-forward", which follow from the place;
 *   "rows"       the scope's rows, and "selecting" while they are still the previous scope's;
 *   "site-time" and "locked", which can also be set.
 *
 * Its signals are requests to the window: "notice" has a sentence for a toast, and
 * "change-requested" a TgOpening to take and run. */
#pragma once

#include "app/models/tg-opening.h"
#include "case/tg-case.h"
#include "store/tg-query.h"

#include <adwaita.h>

#define TG_TYPE_SESSION (tg_session_get_type ())
G_DECLARE_FINAL_TYPE (TgSession, tg_session, TG, SESSION, GObject)

/* Takes @opened. */
TgSession *tg_session_new (TgCase *opened);

/* Makes @self, which may be NULL, the session that the widgets of @window and of its dialogs find.
 */
void tg_session_attach (TgSession *self, GtkWindow *window);

/* NULL while the window has no case. */
TgSession *tg_session_find (GtkWidget *widget);

TgCase *tg_session_get_case (TgSession *self);
TgSnapshot *tg_session_get_snapshot (TgSession *self);
const TgTrail *tg_session_get_trail (TgSession *self);

/* Takes the case's latest snapshot, after an import, a decision or the checks. */
void tg_session_reload (TgSession *self);

/* Asks the window to run @change, which it takes: reading files again, or a withdrawal. */
void tg_session_request_change (TgSession *self, TgOpening *change);

/* Whether the lock screen hides it. Meanwhile the case may have another reader. */
gboolean tg_session_is_locked (TgSession *self);
void tg_session_set_locked (TgSession *self, gboolean is_locked);

const char *tg_session_get_page (TgSession *self);
const TgFilter *tg_session_get_filter (TgSession *self);

/* A step that Back undoes. NULL keeps the present page or filter. */
void tg_session_go (TgSession *self, const char *page, const TgFilter *filter);

/* Narrows the scope by one value. */
void tg_session_add_filter (TgSession *self, TgColumn column, const char *value, gboolean negated);

/* Opens Events on @row, widening the scope if it hides the row. */
void tg_session_show_row (TgSession *self, TgRow row);

/* Sites, subjects and users do, by their key's column or their label's. */
static inline gboolean
tg_column_has_profile (TgColumn column)
{
  const TgColumn key = tg_column_get_key (column);

  return key == TG_COLUMN_SITE || key == TG_COLUMN_SUBJECT || key == TG_COLUMN_USER;
}

/* Opens the page "profile" on the site, subject or user with @key: a step that Back undoes. A
 * profile is of the whole case, so the scope is cleared, and hides nothing that it leads to. */
void tg_session_show_profile (TgSession *self, TgColumn column, const char *key);

/* The key whose profile is open, and its column; NULL on any other page. */
const char *tg_session_get_profile (TgSession *self, TgColumn *column);

/* Goes back, if the last step only typed a search. */
void tg_session_take_back_search (TgSession *self);

/* @direction is -1 for Back and 1 for Forward. */
gboolean tg_session_can_step (TgSession *self, int direction);
void tg_session_step (TgSession *self, int direction);

/* The page's tab at this step, for Back and Forward to restore; NULL if none was set. */
const char *tg_session_get_tab (TgSession *self);
void tg_session_set_tab (TgSession *self, const char *tab);

/* The same, and the page turns to it. */
void tg_session_show_tab (TgSession *self, const char *tab);

/* The scope's rows in time order; NULL until they are first ready for the present trail. */
GArray *tg_session_get_rows (TgSession *self);
gboolean tg_session_is_selecting (TgSession *self);

TgRow tg_session_get_selected_row (TgSession *self);
void tg_session_set_selected_row (TgSession *self, TgRow row);

gboolean tg_session_get_site_time (TgSession *self);
void tg_session_set_site_time (TgSession *self, gboolean site_time);

/* A cell as people read it: labels, decoded values, and the time in UTC or at the site. */
void tg_session_append_cell (TgSession *self, TgRow row, TgColumn column, GString *out);
char *tg_session_dup_cell (TgSession *self, TgRow row, TgColumn column);

void tg_session_notify (TgSession *self, const char *sentence);

/* Calls @callback (@owner) whenever @property changes, for as long as @owner lives. */
void tg_session_watch (TgSession *self, const char *property, GCallback callback, gpointer owner);
