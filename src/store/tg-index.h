/* A saved trail: index.db, an SQLite database with the sources, the design and a catalogue, and
 * beside it a file of columns (tg-column-file.h), whose name is the database's with a suffix.
 *
 * It is derived from the evidence and the log, so any failure to load it, another format version
 * included, only means that it must be rebuilt. The columns are never changed once written, so a
 * program that has them mapped is not disturbed when another puts a new index in their place. */
#pragma once

#include "store/tg-trail.h"

#include <gio/gio.h>

#define TG_INDEX_COLUMNS_SUFFIX "-columns"

/* Writes a new index at @path, which the caller then moves into place, and gives the trail as it is
 * mapped from there. @stamp says what the trail was built from.
 *
 * With a @base, which was loaded from an index, it writes only the columns that differ from that
 * one's. Without, the columns of @trail move into the file, so no other thread may be using it. If
 * @trail only adds later events to one that was loaded, the new index shares that one's settled
 * file and must be moved to its place. */
TgTrail *tg_index_save (const char *path, const TgTrail *trail, const TgTrail *base,
                        const char *stamp, GError **error);

/* Checks every column, and never writes. Fails with TG_ERROR_NOT_FOUND where there is no index for
 * @stamp in this format, and with TG_ERROR_DAMAGED where there is one that cannot be read. */
TgTrail *tg_index_load (const char *path, const char *stamp, GError **error);

/* The same, over the @base that it was saved with, if any. But large columns are checked only as
 * they are touched, and damage then stops the program (tg-column-file.h). */
TgTrail *tg_index_open (const char *path, const TgTrail *base, const char *stamp, GError **error);

/* These three treat all its files. @saved is what tg_index_save() gave for @from. A move that is
 * cut short leaves no index at @to. */
void tg_index_move (const TgTrail *saved, const char *from, const char *to);
void tg_index_remove (const char *path);
gboolean tg_index_has_files (const char *path);

/* Whether the fields and statuses that @loaded came with are those that its events give. */
gboolean tg_index_has_true_orders (const TgTrail *loaded);

/* Differs for any other index, even of the same evidence. 0 unless @trail was loaded from one. */
guint64 tg_index_get_fingerprint (const TgTrail *trail);
