/* The file beside index.db that holds its large arrays, each as it lies in memory. index.db says
 * where each is, and has a checksum for each huge page of it. An array is mapped, and takes memory
 * only where it is touched. Failures are those of the TgBlocks.
 *
 * Of an array that deliveries only add to, the whole huge pages lie in a second, "settled" file,
 * which the next index may go on using. A small case has none. */
#pragma once

#include "store/tg-blocks.h"
#include "store/tg-bounds.h"

/* After the name of the file of columns. */
#define TG_SETTLED_SUFFIX "-settled"

typedef struct _TgColumnFile TgColumnFile;

/* The large arrays that were got from a file, by name. A file that is written over them holds only
 * what differs, and must be opened over them too. */
typedef struct _TgColumns TgColumns;

/* When checksums and bounds are checked. */
typedef enum
{
  TG_COLUMNS_CHECKED_AT_ONCE,
  TG_COLUMNS_CHECKED_AS_TOUCHED, /* Damage then removes the file, and stops the program. */
  TG_COLUMNS_JUST_WRITTEN,
} TgColumnChecks;

/* What a file leaves out, because other columns hold it. At most one is set. */
typedef struct
{
  const TgColumns *base;    /* Whole arrays. */
  const TgColumns *earlier; /* The pages of their settled file. No other is then written. */
} TgSharedColumns;

/* Both borrow @blocks and @shared. @stamp ties the files together. */
TgColumnFile *tg_column_file_create (const char *path, TgBlocks *blocks, const char *stamp,
                                     TgSharedColumns shared);

/* NULL if a file is missing, or was written for another stamp. */
TgColumnFile *tg_column_file_open (const char *path, TgBlocks *blocks, const char *stamp,
                                   TgSharedColumns shared, TgColumnChecks checks);
void tg_column_file_free (TgColumnFile *self);

TgBlocks *tg_column_file_get_blocks (const TgColumnFile *self);

/* The first @size bytes of @array, which is one of core/tg-array.h. Unless the file has a base, a
 * large one is moved there, as by tg_array_move(). */
void tg_column_file_put (TgColumnFile *self, const char *name, gconstpointer array, gsize size);

/* Says that any delivery would change all that is put from now on. */
void tg_column_file_end_settling (TgColumnFile *self);

/* Writes what is left. */
void tg_column_file_flush (TgColumnFile *self);

/* An array of @size bytes, or NULL after a failure. @bounds may be NULL. */
gpointer tg_column_file_get (TgColumnFile *self, const char *name, gsize size,
                             const TgBounds *bounds);

/* Once all have been got. */
TgColumns *tg_column_file_steal_columns (TgColumnFile *self);
TgColumnChecks tg_columns_get_checks (const TgColumns *self);
gboolean tg_columns_have_settled (const TgColumns *self);
TgColumns *tg_columns_ref (TgColumns *self);
void tg_columns_unref (TgColumns *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgColumnFile, tg_column_file_free)
