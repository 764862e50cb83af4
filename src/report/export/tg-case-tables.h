/* The parts of a case as tables, with the columns that programs read. */
#pragma once

#include "analysis/compare/tg-sheet.h"
#include "analysis/indicators/tg-scorecard.h"
#include "case/snapshot/tg-snapshot.h"
#include "table/tg-export-table.h"

/* @rows holds TgRow. The first has no columns yet: each one's id is a TgColumn. */
TgExportTable *tg_events_table_new_bare (TgTrail *trail, GArray *rows);
TgExportTable *tg_events_table_new (TgTrail *trail, GArray *rows);

TgExportTable *tg_dataset_table_new (const TgDataset *dataset);

/* Each column's id is its cell. */
TgExportTable *tg_sheet_export_table_new (TgSheet *sheet);

/* @items holds TgQueueItem of @snapshot. A brief table has what fits a terminal. */
TgExportTable *tg_findings_table_new (TgSnapshot *snapshot, GPtrArray *items, gboolean is_brief);
gboolean tg_is_findings_table (const TgExportTable *table);

/* The findings of @table, in its order, as @snapshot has them. */
TgExportTable *tg_findings_table_new_like (const TgExportTable *table, TgSnapshot *snapshot);

/* @is_wanted has an entry for each indicator; NULL wants all. */
TgExportTable *tg_scores_table_new (const TgScorecard *card, const gboolean *is_wanted,
                                    gboolean is_brief);
