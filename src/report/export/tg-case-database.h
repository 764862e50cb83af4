/* The tables that go with the events in a SQLite export. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "core/tg-message.h"
#include "table/tg-table.h"

/* Adds the findings in @filter's scope with their events, the checks, the sources and the datasets
 * to @tables. */
void tg_case_database_add_tables (TgSnapshot *snapshot, const TgFilter *filter, GPtrArray *tables);

/* The table "about", which says what the file is of. */
TgTable *tg_about_table_new (const TgSnapshot *snapshot, const char *scope,
                             const TgMessages *notes);
