/* All about one line of a comparison: both values, and the events or records behind them. */
#pragma once

#include "analysis/compare/tg-sheet.h"
#include "app/models/tg-session.h"

void tg_box_add_line_detail (GtkBox *box, TgSession *session, const TgSheet *sheet, guint position);
