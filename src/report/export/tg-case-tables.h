/* A comparison as a table. */
#pragma once

#include "analysis/compare/tg-sheet.h"
#include "table/tg-table.h"

/* Each column's id is its cell. */
TgTable *tg_sheet_export_table_new (TgSheet *sheet);
