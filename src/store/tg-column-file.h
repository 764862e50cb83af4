/* The file beside index.db that holds its large arrays, each as it lies in memory. index.db says
 * where each is, and has its checksum.
 *
 * Getting an array reads all of it once, on every core and through a small buffer, to check its
 * checksum and bounds. It is then mapped, and takes memory only where it is touched. Failures are
 * those of the TgBlocks. */
#pragma once

#include "store/tg-blocks.h"

typedef struct _TgColumnFile TgColumnFile;

/* Both borrow @blocks. @stamp ties the two files together. */
TgColumnFile *tg_column_file_create (const char *path, TgBlocks *blocks, const char *stamp);

/* NULL if it is missing, or was written for another stamp. */
TgColumnFile *tg_column_file_open (const char *path, TgBlocks *blocks, const char *stamp);
void tg_column_file_free (TgColumnFile *self);

TgBlocks *tg_column_file_get_blocks (const TgColumnFile *self);

/* The first @size bytes of @array, which is one of core/tg-array.h. */
void tg_column_file_put (TgColumnFile *self, const char *name, gconstpointer array, gsize size);

/* Writes what is left. */
void tg_column_file_flush (TgColumnFile *self);

/* What an array of numbers keeps to, so that a forged index is an error and never a wild read. */
typedef struct
{
  guint width; /* In bits, as a TgVector's. */
  guint64 largest;
  gboolean rises; /* None is less than the one before. Only for 32 and 64 bits. */
} TgBounds;

/* An array of @size bytes, or NULL after a failure. @bounds may be NULL. */
gpointer tg_column_file_get (TgColumnFile *self, const char *name, gsize size,
                             const TgBounds *bounds);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgColumnFile, tg_column_file_free)
