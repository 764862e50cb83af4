/* Groups within groups. An event has room for one group, so its group repeat names those around
 * it: row 1 of a group in row 2 of G is "G[2]/1", and row 3 of one in that is "H[G[2]/1]/3". */
#pragma once

#include "store/tg-fields.h"

/* For the first field of a group, adds to @out the own field (guint) of each group around it that
 * has events of its own, outermost first. */
void tg_trail_find_outer_groups (const TgTrail *self, guint field, GArray *out);
