/* The Keyboard Shortcuts window. */
#pragma once

#include <gtk/gtk.h>

typedef struct
{
  const char *group; /* Untranslated, as is the title. NULL continues the group above. */
  const char *title;

  /* Detailed where the application binds it; NULL for keys that a widget handles as they come. */
  const char *action;

  /* NULL where the application's accelerators tell. */
  const char *keys;
} TgShortcut;

const TgShortcut *tg_shortcuts_list (gsize *count);

/* Gives each of the application's main windows the action "win.show-help-overlay". */
void tg_shortcuts_install (GtkApplication *application);
