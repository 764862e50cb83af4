/* Named byte arrays in a SQLite file, as zstd blocks with checksums. After the first failure every
 * call does nothing, and tg_blocks_finish() reports it. */
#pragma once

#include <glib.h>

typedef struct _TgBlocks TgBlocks;

typedef enum
{
  TG_BLOCKS_READ,
  TG_BLOCKS_CREATE,
  TG_BLOCKS_ADD,
} TgBlocksMode;

/* Begins one transaction. */
TgBlocks *tg_blocks_open (const char *path, TgBlocksMode mode);
void tg_blocks_free (TgBlocks *self);

/* In place of any of that name. */
void tg_blocks_put (TgBlocks *self, const char *name, gconstpointer data, gsize size);

/* Never NULL: an array that is absent or unreadable is a failure, and empty. */
GBytes *tg_blocks_get (TgBlocks *self, const char *name);

/* One of another size is a failure too, which leaves @value as it is. */
gboolean tg_blocks_get_exactly (TgBlocks *self, const char *name, gpointer value, gsize size);

/* The names that begin with @prefix. */
GStrv tg_blocks_list (TgBlocks *self, const char *prefix);

/* Stands for all that has been got so far. */
guint64 tg_blocks_get_fingerprint (const TgBlocks *self);

/* Records that what was read makes no sense. */
void tg_blocks_fail (TgBlocks *self, const char *why);
gboolean tg_blocks_have_failed (const TgBlocks *self);

/* Commits. Fails with TG_ERROR_DAMAGED when reading and TG_ERROR_STORAGE when writing. */
gboolean tg_blocks_finish (TgBlocks *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgBlocks, tg_blocks_free)
