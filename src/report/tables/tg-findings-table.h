/* The queue's findings with their status and decisions. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "table/tg-table.h"

/* @items holds TgQueueItem of @snapshot. For a terminal, which lacks the column "new", the status
 * can say so. */
TgTable *tg_findings_table_new (TgSnapshot *snapshot, GPtrArray *items, gboolean status_says_new);
