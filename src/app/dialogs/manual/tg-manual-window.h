/* The manual's contents, a search of its text, and one page. */
#pragma once

#include <adwaita.h>

#define TG_TYPE_MANUAL_WINDOW (tg_manual_window_get_type ())
G_DECLARE_FINAL_TYPE (TgManualWindow, tg_manual_window, TG, MANUAL_WINDOW, AdwWindow)

/* @address is "page.md" or "page.md#anchor". */
void tg_manual_window_show (TgManualWindow *self, const char *address);
