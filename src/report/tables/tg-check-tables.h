/* What was checked, in the whole case. */
#pragma once

#include "case/queue/tg-queue.h"
#include "table/tg-table.h"

TgTone tg_check_status_get_tone (TgCheckStatus status);

/* A row for each check of @queue, in its order. */
TgTable *tg_checks_table_new (const TgQueue *queue);

/* A row for each of the first @n_use_cases. */
TgTable *tg_coverage_table_new (const TgResults *results, guint n_use_cases);
