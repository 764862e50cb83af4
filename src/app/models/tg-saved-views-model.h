/* A session's saved views and bookmarks, read and changed on a worker. Main thread only. */
#pragma once

#include "app/models/tg-session.h"
#include "case/tg-saved-views.h"

/* Calls @changed (@owner) whenever the saved has changed, for as long as @owner lives. */
void tg_saved_views_model_watch (TgSession *session, GCallback changed, gpointer owner);

/* NULL while it is being read for another trail or reader, or if it cannot be. @problem, which may
 * be NULL, then says why not. */
const TgSavedViews *tg_saved_views_model_get (TgSession *session, const char **problem);

gboolean tg_saved_views_model_has_bookmark (TgSession *session, TgRow row);

/* Each tells of its failure in a notice. */
void tg_saved_views_model_toggle_bookmark (TgSession *session, TgRow row);
void tg_saved_views_model_save_view (TgSession *session, const char *name);
void tg_saved_views_model_delete_view (TgSession *session, const char *name);
