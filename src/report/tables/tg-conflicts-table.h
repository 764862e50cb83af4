/* What merges could not combine, and how each is resolved. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "table/tg-table.h"

TgTable *tg_conflicts_table_new (const TgSnapshot *snapshot);
