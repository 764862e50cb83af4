/* How the index holds columns. Whatever is loaded is checked against its bounds. After a failure it
 * is fit only to be freed. */
#pragma once

#include "store/tg-column-file.h"
#include "store/tg-store-private.h"

void tg_index_put_vector (TgColumnFile *file, const char *owner, guint number,
                          const TgVector *vector);
TgVector tg_index_get_vector (TgColumnFile *file, const char *owner, guint number, guint length,
                              guint64 largest_allowed);

void tg_index_put_dictionary (TgColumnFile *file, const char *owner,
                              const TgDictionary *dictionary);
TgDictionary *tg_index_get_dictionary (TgColumnFile *file, const char *owner);

/* With their dictionaries, fields and statuses. Loading needs the sources first. */
void tg_index_put_events (TgColumnFile *file, const TgTrail *trail);
void tg_index_get_events (TgColumnFile *file, TgContents *contents);
