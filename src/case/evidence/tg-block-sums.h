/* A checksum for each block of a large file of evidence, so that a record can be shown without
 * hashing all of it. They lie in the index, and `verify` goes by the file's SHA-256 alone. */
#pragma once

#include <glib.h>

/* The source's property that holds them. */
#define TG_PROPERTY_BLOCK_SUMS "block-sums"

/* As text. NULL for a file so small that hashing it takes no time. */
char *tg_block_sums_new (GBytes *file);

/* Whether @file is as it was in the blocks that hold the bytes from @begin up to @end. */
gboolean tg_block_sums_match (const char *sums, GBytes *file, guint64 begin, guint64 end);
