/* A finding's id comes from its key, and the key changes when its events are better understood: by
 * a later reader, or once the design arrives. A finding that was decided then keeps the id that was
 * signed, and with it its decisions. */
#pragma once

#include "case/queue/tg-queue-item.h"

/* Maps the id of each of @findings (TgFinding) that was decided under another to that one. Both are
 * borrowed. Only the findings of a check that has lost a decided finding cost anything. */
GHashTable *tg_find_signed_ids (const GPtrArray *findings, const TgTrail *trail,
                                const TgDecisions *decisions);
