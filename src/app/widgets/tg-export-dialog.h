/* Asks what to export and how, then writes it off the main thread, with progress and Cancel. */
#pragma once

#include "app/models/tg-session.h"
#include "table/tg-table.h"

/* Takes @table, the rows on show. Without one, only the trail and the data are offered. */
void tg_export_dialog_show (GtkWidget *anchor, TgSession *session, TgTable *table);
