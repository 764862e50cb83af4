/* What all pages share: one open case, the scope, the page and the selection.
 *
 * Signals, without arguments unless shown:
 *   snapshot-changed   after an import or a decision; read the snapshot again
 *   scope-changed      the filter or the pinned rows changed, and new rows are on their way
 *   rows-changed       the scope's rows arrived; also, with no rows, when the trail is replaced
 *   selection-changed  the selected event or finding changed
 *   toast (text)       plain text for the window to show
 * Properties: page, site-time, and the read-only busy, can-go-back and can-go-forward.
 *
 * Rows, pin and selection always belong to the current snapshot's trail. */
#pragma once

#include "case/tg-case.h"
#include "store/tg-query.h"

#define TG_PAGE_OVERVIEW "overview"
#define TG_PAGE_FINDINGS "findings"
#define TG_PAGE_EVENTS "events"
#define TG_PAGE_DECISIONS "decisions"
#define TG_PAGE_SOURCES "sources"

#define TG_TYPE_SESSION (tg_session_get_type ())
G_DECLARE_FINAL_TYPE (TgSession, tg_session, TG, SESSION, GObject)

TgSession *tg_session_new (TgCase *open_case);

TgCase *tg_session_get_case (TgSession *self);
TgSnapshot *tg_session_get_snapshot (TgSession *self);
TgTrail *tg_session_get_trail (TgSession *self);

/* Takes a new snapshot. Call it after an import or a decision. */
void tg_session_refresh (TgSession *self);

const TgFilter *tg_session_get_filter (TgSession *self);
void tg_session_set_filter (TgSession *self, const TgFilter *filter);

/* Narrows the scope to events whose @column is, or is not, @value. */
void tg_session_add_term (TgSession *self, TgColumn column, const char *value, gboolean negated);

/* Clears the filter and the pinned rows. */
void tg_session_clear_scope (TgSession *self);

/* Goes to Events with only @filter as the scope; one step for Back. */
void tg_session_show_events (TgSession *self, const TgFilter *filter);

/* Goes to Events with only @rows (TgRow, ascending; referenced) as the scope, named @title. */
void tg_session_show_rows (TgSession *self, const char *title, GArray *rows);

/* NULL where no rows are pinned. */
const char *tg_session_get_pin_title (TgSession *self);
void tg_session_unpin (TgSession *self);

/* The scope's TgRow, ascending; never NULL. Copy it before sorting. While the session is busy these
 * are the previous scope's. */
GArray *tg_session_get_rows (TgSession *self);
gboolean tg_session_is_busy (TgSession *self);

/* Whether the filter or a pin narrows the scope. */
gboolean tg_session_is_narrowed (TgSession *self);

gboolean tg_session_get_site_time (TgSession *self);
void tg_session_set_site_time (TgSession *self, gboolean site_time);

/* The zone in which to show an event's time; NULL for UTC. */
const TgZone *tg_session_get_zone (TgSession *self, TgRow row);

const char *tg_session_get_page (TgSession *self);
void tg_session_set_page (TgSession *self, const char *page);

/* TG_ROW_NONE where none is selected. */
TgRow tg_session_get_selected_row (TgSession *self);
void tg_session_select_row (TgSession *self, TgRow row);

/* NULL where none is selected. */
const TgFinding *tg_session_get_selected_finding (TgSession *self);
void tg_session_select_finding (TgSession *self, const TgFinding *finding);

/* They restore page, scope and selection. */
void tg_session_go_back (TgSession *self);
void tg_session_go_forward (TgSession *self);

void tg_session_toast (TgSession *self, const char *text);
