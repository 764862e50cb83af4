/* The cases that this user opened last. The list is a convenience: losing it loses nothing. */
#pragma once

#include <glib.h>

typedef struct
{
  char *folder;
  char *name;
  GDateTime *opened;
} TgRecentCase;

void tg_recent_add (const char *folder, const char *name);
void tg_recent_clear (void);

/* TgRecentCase, latest first, less those that are no longer there. */
GPtrArray *tg_recent_list (void);
