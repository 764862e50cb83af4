/* Some of a table's columns or rows, so that a listing is defined once however it is shown. Each
 * gives a new table that refers to @base, copies no cell, and has its name, summary and notes. */
#pragma once

#include "table/tg-table.h"

/* @names is separated by spaces, and gives the order. */
TgTable *tg_table_pick_columns (const TgTable *base, const char *names);

/* @rows holds guint, and is referenced. */
TgTable *tg_table_pick_rows (const TgTable *base, GArray *rows);

/* At most @n_rows, of those from @first on. */
TgTable *tg_table_pick_range (const TgTable *base, guint64 first, guint64 n_rows);

/* The last row first. */
TgTable *tg_table_reverse (const TgTable *base);

/* Every column also has @flags. */
TgTable *tg_table_with_flags (const TgTable *base, TgTableFlags flags);
