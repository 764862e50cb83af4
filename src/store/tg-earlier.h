/* A trail as it stood before later files came. */
#pragma once

#include "store/tg-trail.h"

/* The events and datasets of the first @n_sources sources. Codes and labels stay as they are, so a
 * dictionary may hold texts that no event has. It copies every column, unless no event goes. */
TgTrail *tg_trail_new_earlier (const TgTrail *self, guint n_sources);
