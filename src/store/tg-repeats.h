/* Events that an earlier source brought in another layout or spelling, and so under another id. */
#pragma once

#include "store/tg-store-private.h"

/* Takes them out of the sources from @first_new on, and counts them as duplicates. The events are
 * in time order. Returns whether any was taken out. */
gboolean tg_contents_drop_repeats (TgContents *self, guint first_new);
