#pragma once

#include "app/shell/tg-guard.h"
#include "app/shell/tg-welcome.h"
#include "app/shell/tg-window.h"

struct _TgWindow
{
  AdwApplicationWindow parent_instance;

  AdwToastOverlay *toasts;
  GtkStack *stack;
  TgWelcome *welcome;
  AdwBin *case_bin;
  AdwBin *lock_bin;
  GtkLabel *work_title;
  GtkLabel *work_stage;
  GtkProgressBar *work_bar;

  TgSession *session;
  TgGuard *guard;
  GCancellable *working; /* NULL while idle. */
};

/* Shows the page, and enables the actions, that suit the window's state. */
void tg_window_update (TgWindow *self);
void tg_window_show_notice (TgWindow *self, const char *sentence);

/* Closes the present case, if any, and begins a session of @opened. */
void tg_window_show_case (TgWindow *self, TgCase *opened);

/* tg-window-opening.c: the actions that open and add files, and dropping them on the window. */
void tg_window_init_opening (TgWindow *self);
