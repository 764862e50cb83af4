/* A sheet as a table. Signals: "selected" and "activated", each with the position. */
#pragma once

#include "analysis/compare/tg-sheet.h"

#include <adwaita.h>

#define TG_TYPE_SHEET_TABLE (tg_sheet_table_get_type ())
G_DECLARE_FINAL_TYPE (TgSheetTable, tg_sheet_table, TG, SHEET_TABLE, AdwBin)

/* References @sheet, which may be NULL. With no lines, the table says @why_empty. */
void tg_sheet_table_set_sheet (TgSheetTable *self, TgSheet *sheet, const char *why_empty);
TgSheet *tg_sheet_table_get_sheet (TgSheetTable *self);

/* Emits "selected" once, even if that line was selected already. */
void tg_sheet_table_select (TgSheetTable *self, guint position);
