/* The scope in which the Events page shows what lies behind findings. */
#pragma once

#include "case/queue/tg-queue.h"

/* Exactly the events of @items, which are TgQueueItem. If they have none, the first one's place. */
TgFilter *tg_filter_new_for_findings (const TgTrail *trail, const GPtrArray *items);
