/* A session's saved views and bookmarks, read and changed on a worker. Main thread only. */
#pragma once

#include "app/tg-session.h"
#include "case/tg-case-shelf.h"

/* Calls @changed (@owner) whenever the shelf has changed, for as long as @owner lives. */
void tg_shelf_keeper_watch (TgSession *session, GCallback changed, gpointer owner);

/* NULL while it is being read for another trail or reader, or if it cannot be. @problem, which may
 * be NULL, then says why not. */
const TgShelf *tg_shelf_keeper_get (TgSession *session, const char **problem);

gboolean tg_shelf_keeper_has_bookmark (TgSession *session, TgRow row);

/* Each tells of its failure in a notice. */
void tg_shelf_keeper_toggle_bookmark (TgSession *session, TgRow row);
void tg_shelf_keeper_save_view (TgSession *session, const char *name);
void tg_shelf_keeper_delete_view (TgSession *session, const char *name);
