/* The user's preferences and habits. They hold nothing from any case. Main thread only. */
#pragma once

#include "analysis/timeline/tg-event-kind.h"
#include "report/pdf/tg-pages.h"

#include <adwaita.h>

/* Call before any thread starts. */
void tg_settings_choose_storage (void);

/* NULL if the schema is neither installed nor can be unpacked. The functions below then give the
 * defaults, and remember nothing. */
GSettings *tg_settings_get (void);

/* For the debugging information. */
char *tg_settings_describe_storage (void);

/* Calls @changed (@owner) whenever @key changes, for as long as @owner lives. */
void tg_settings_watch (const char *key, GCallback changed, gpointer owner);

/* Makes all windows light or dark as preferred, from now on. */
void tg_settings_follow_style (void);

/* Gives @window the size of the last one that closed, and notes its own when it closes. */
void tg_settings_remember_size (GtkWindow *window);

gboolean tg_settings_prefers_site_time (void);
gboolean tg_settings_offers_set_up (void);
gboolean tg_settings_remembers_recent (void);
TgPaper tg_settings_get_paper (void);

/* The kinds of event that timelines leave out. */
TgKinds tg_settings_get_hidden_kinds (TgKinds fallback);
void tg_settings_set_hidden_kinds (TgKinds kinds);
