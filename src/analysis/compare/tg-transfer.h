/* Compares a delivered dataset with the trail replayed to a moment.
 *
 * A dataset may have a column for each item, SDTM's --TESTCD and --ORRES, or "item" and "value".
 * Values agree if only their spelling differs, or if one is the other's decoded form. */
#pragma once

#include "analysis/compare/tg-sheet.h"

/* The time that its file says it holds data as of, else its delivery. As text for
 * tg_moment_parse(), and as a moment. */
const char *tg_transfer_get_when (const TgTrail *trail, const TgDataset *dataset);
TgMoment tg_transfer_get_moment (const TgTrail *trail, const TgDataset *dataset);

/* Fails with TG_ERROR_UNSUPPORTED, saying why, if no cell of @dataset could name a field. */
gboolean tg_transfer_check (const TgStudy *study, const TgDataset *dataset, GError **error);

/* A line for each difference. Its variable is the dataset's name for the item, its old value the
 * trail's and its new value the dataset's; records[1] is its row, if any. Fails as above. */
TgSheet *tg_transfer_compare (const TgStudy *study, const TgDataset *dataset, TgMoment moment,
                              GError **error);

/* Gives the line the site and subject of @record, by the trail's keys where it knows them. */
void tg_line_set_subject (TgLine *self, const TgStudy *study, TgRecord record, int subject_column);
