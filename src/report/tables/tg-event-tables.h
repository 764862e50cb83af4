/* Imported data as tables. Each refers to what it reads, so it outlives a reload of the case. */
#pragma once

#include "store/tg-query.h"
#include "table/tg-table.h"

/* As people read it: with labels, and with times in UTC or on the site's clocks. An event whose
 * source gives only a date shows just that. */
void tg_event_append_label (const TgTrail *trail, TgRow row, TgColumn column, gboolean site_time,
                            GString *out);

/* How a table of events declares @column. */
TgTableColumn tg_event_table_column (TgColumn column, int width, TgTableFlags flags);

/* @rows holds TgRow. The first has every column; the second those whose ids are TgColumn. */
TgTable *tg_events_table_new (TgTrail *trail, GArray *rows);
TgTable *tg_events_table_new_with (TgTrail *trail, GArray *rows, const TgTableColumn *columns,
                                   gboolean site_time);

/* @counts holds TgCount. The table has @columns, and then "count". */
TgTable *tg_event_counts_table_new (TgTrail *trail, GArray *counts, const TgTableColumn *columns);

/* People also get each row's line in its file. The second has only some of the columns. */
TgTable *tg_dataset_table_new (const TgDataset *dataset);
TgTable *tg_dataset_table_new_part (const TgDataset *dataset, guint first, guint n_columns);
