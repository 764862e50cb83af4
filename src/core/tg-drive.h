/* The portable build can keep the user's folders on the drive that it runs from, and then names
 * that drive in TRAILGLASS_DRIVE. What is remembered there must hold wherever it is mounted. */
#pragma once

#include <glib.h>

gboolean tg_drive_holds_user_folders (void);

/* How to remember a resolved @path: relative to the drive if it is on it, and otherwise whole. */
char *tg_drive_shorten_path (const char *path);

/* Where such a path is now. */
char *tg_drive_expand_path (const char *remembered);
