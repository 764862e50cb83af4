/* index.db: a trail saved in SQLite as compressed column blocks.
 *
 * It is derived from the evidence and the log, so any failure to load it, another format version
 * included, only means that it must be rebuilt. */
#pragma once

#include "store/tg-trail.h"

#include <gio/gio.h>

/* Writes a new database at @path, which the caller then renames into place. @stamp says what the
 * trail was built from. */
gboolean tg_index_save (const char *path, const TgTrail *trail, const char *stamp, GError **error);

/* Never writes. Fails with TG_ERROR_NOT_FOUND where there is no index for @stamp in this format,
 * and with TG_ERROR_DAMAGED where there is one that cannot be read. */
TgTrail *tg_index_load (const char *path, const char *stamp, GError **error);

/* A note is any text that is worth keeping beside the trail. Each @name is used once. */
gboolean tg_index_add_note (const char *path, const char *name, const char *text, GError **error);

/* NULL if it is missing or cannot be read. */
char *tg_index_dup_note (const char *path, const char *name);
