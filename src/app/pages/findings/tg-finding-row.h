/* One finding in the queue. All rows are one height, whatever they say. */
#pragma once

#include "case/queue/tg-queue.h"

#include <gtk/gtk.h>

#define TG_TYPE_FINDING_ROW (tg_finding_row_get_type ())
G_DECLARE_FINAL_TYPE (TgFindingRow, tg_finding_row, TG, FINDING_ROW, GtkBox)

/* It keeps nothing of @item. */
void tg_finding_row_show (TgFindingRow *self, const TgQueueItem *item);
