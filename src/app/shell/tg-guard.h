/* Watches over a window's session: logs what is viewed, locks it when idle, and follows changes of
 * account that other programs make. It gives the window the "access" actions.
 *
 * Signals: "changed" (locked or unlocked, or logging stopped or resumed) and "reader-replaced"
 * (nothing of the last reader's may stay: make a new session). */
#pragma once

#include "app/models/tg-session.h"

#define TG_TYPE_GUARD (tg_guard_get_type ())
G_DECLARE_FINAL_TYPE (TgGuard, tg_guard, TG, GUARD, GObject)

TgGuard *tg_guard_new (GtkWindow *window, TgSession *session);

/* Closes the window's dialogs, and drops the reference. */
void tg_guard_dismiss (TgGuard *self);

/* The guard of the window that has @session. */
TgGuard *tg_session_get_guard (TgSession *session);

/* Logs the opening of the case, and the end of the sign-in as it closes. */
void tg_guard_note_opening (TgGuard *self);
void tg_guard_note_closing (TgGuard *self);

/* Whether the lock screen must stand in for the case. */
gboolean tg_guard_is_locked (TgGuard *self);

/* Who was signed in when the window locked, or NULL. */
const char *tg_guard_get_absent_reader (TgGuard *self);

/* For the lock screen: someone has signed in, or goes on without. */
void tg_guard_unlock (TgGuard *self);

/* Runs every second by itself. @now is the wall clock's, which also counts time spent asleep. */
void tg_guard_tick (TgGuard *self, TgTime now);
