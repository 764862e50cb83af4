/* Compares two deliveries of a dataset, row by row through a key. Cells are compared as written. */
#pragma once

#include "analysis/compare/tg-sheet.h"

/* The dataset that @later most likely replaces: the nearest before it with the same name, domain or
 * columns. NULL if there is none. */
const TgDataset *tg_dataset_find_earlier (const TgTrail *trail, const TgDataset *later);

/* Names of columns that both have: SDTM's usual key, else the fewest that tell rows apart. Empty
 * if they share no column. */
GStrv tg_deliveries_propose_key (const TgDataset *earlier, const TgDataset *later);

/* A line for each row added or removed, each cell changed, and each row whose key is not unique.
 * Fails with TG_ERROR_INVALID if @key is empty or names a column that either lacks. */
TgSheet *tg_deliveries_compare (const TgStudy *study, const TgDataset *earlier,
                                const TgDataset *later, const char *const *key, GError **error);
