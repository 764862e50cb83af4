/* How index.db holds columns. Whatever is loaded is checked against its bounds, so a damaged index
 * is an error and never a wild read. */
#pragma once

#include "store/tg-blocks.h"
#include "store/tg-store-private.h"

void tg_index_put_vector (TgBlocks *blocks, const char *owner, guint number,
                          const TgVector *vector);
TgVector tg_index_get_vector (TgBlocks *blocks, const char *owner, guint number, guint length,
                              guint64 largest_allowed);

void tg_index_put_dictionary (TgBlocks *blocks, const char *name, const TgDictionary *dictionary);
TgDictionary *tg_index_get_dictionary (TgBlocks *blocks, const char *name);

/* With their dictionaries. Loading needs the sources first. */
void tg_index_put_events (TgBlocks *blocks, const TgContents *contents);
void tg_index_get_events (TgBlocks *blocks, TgContents *contents);
