/* An open case: the sidebar, the scope bar and the pages. */
#pragma once

#include "app/models/tg-session.h"

#define TG_TYPE_CASE_VIEW (tg_case_view_get_type ())
G_DECLARE_FINAL_TYPE (TgCaseView, tg_case_view, TG, CASE_VIEW, AdwBin)

GtkWidget *tg_case_view_new (TgSession *session);

/* Puts the keyboard in the search field. */
void tg_case_view_start_search (TgCaseView *self);

/* Moves the focus to the main part of the page that is shown. */
void tg_case_view_enter_page (TgCaseView *self);

/* NULL if there is no such page. */
const char *tg_case_view_get_page_title (const char *name);
