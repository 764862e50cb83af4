/* The place of one page. The page is made only when it is first shown, and one that needs the
 * checks only when they have run, so it never meets an unchecked snapshot. */
#pragma once

#include "app/models/tg-checking.h"

#define TG_TYPE_PAGE_SLOT (tg_page_slot_get_type ())
G_DECLARE_FINAL_TYPE (TgPageSlot, tg_page_slot, TG, PAGE_SLOT, AdwBin)

typedef GtkWidget *(*TgPageFunc) (TgSession *session);

/* @checking is NULL for a page that needs no checks. Both it and @session outlive the slot's use.
 */
GtkWidget *tg_page_slot_new (TgSession *session, TgPageFunc create, TgChecking *checking);

/* Makes the page, or else shows what it waits for. */
void tg_page_slot_fill (TgPageSlot *self);

/* Activates an action of the page, as soon as there is a page. */
void tg_page_slot_activate (TgPageSlot *self, const char *action, GVariant *parameter);
