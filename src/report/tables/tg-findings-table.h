/* The queue's findings with their status and decisions. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "table/tg-table.h"

/* @items holds TgQueueItem of @snapshot. For a terminal, which lacks the column "new", the status
 * can say so. */
TgTable *tg_findings_table_new (TgSnapshot *snapshot, GPtrArray *items, gboolean status_says_new);
gboolean tg_is_findings_table (const TgTable *table);

/* The findings of @table, in its order, as @snapshot has them. */
TgTable *tg_findings_table_new_like (const TgTable *table, TgSnapshot *snapshot);
