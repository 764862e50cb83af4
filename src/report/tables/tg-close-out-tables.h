/* The end of a review as listings. */
#pragma once

#include "case/snapshot/tg-snapshot.h"
#include "table/tg-table.h"

/* A row for each step of the close-out. */
TgTable *tg_close_out_table_new (const TgSnapshot *snapshot);

/* A row for each thing that a sign-off of the period would record as open, unchecked or changed. */
TgTable *tg_sign_off_preview_table_new (const TgSnapshot *snapshot, TgTime from, TgTime to);
