/* Shares the width of a page among a table's columns. */
#pragma once

#include "report/pdf/tg-type.h"
#include "table/tg-table.h"

/* On each side of a cell's text. */
#define TG_CELL_PADDING 4.0

TgFace tg_table_column_get_face (const TgTableColumn *column);

/* Of both sides together. */
double tg_table_get_padding (const TgTable *table, guint column);

/* One width for each column, 0 for those that are not printed. They add up to @room. */
double *tg_table_share_width (const TgTable *table, TgType *type, double room);
