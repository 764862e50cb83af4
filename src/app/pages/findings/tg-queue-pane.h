/* Where findings are worked through: a list, the selection explained, and the buttons that sign. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_queue_pane_new (TgSession *session);

/* Shows @items, the TgQueueItem of @snapshot. The selected finding stays so if it is among them,
 * unless it has just been decided: then the next one is. With none, @title and @why_empty show. */
void tg_queue_pane_set_items (GtkWidget *pane, TgSnapshot *snapshot, GPtrArray *items,
                              const char *title, const char *why_empty);
