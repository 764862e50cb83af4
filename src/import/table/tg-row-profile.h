/* What a table's columns usually hold, to tell a row that only lacks its empty last cells from one
 * whose cells have shifted. */
#pragma once

#include "import/table/tg-input-table.h"

typedef struct _TgRowProfile TgRowProfile;

TgRowProfile *tg_row_profile_new (guint width);
void tg_row_profile_free (TgRowProfile *self);

/* Takes a row of at most the table's width. */
void tg_row_profile_learn (TgRowProfile *self, const TgTableRow *row);

/* Whether the cells of @row, which is short, belong where they stand. */
gboolean tg_row_profile_fits (const TgRowProfile *self, const TgTableRow *row);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgRowProfile, tg_row_profile_free)
