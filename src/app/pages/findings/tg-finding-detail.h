/* Explains the selected findings. Their snapshot must have the session's trail. */
#pragma once

#include "app/models/tg-session.h"

/* Its button activates "queue.open-events". */
void tg_box_add_finding (GtkBox *box, TgSession *session, const TgSnapshot *snapshot,
                         const TgQueueItem *item);

/* What one signature on all of @items, which are TgQueueItem, would cover. */
void tg_box_add_findings (GtkBox *box, const TgSnapshot *snapshot, const GPtrArray *items);

/* What a check looks for, and how it ran. */
void tg_box_add_check_facts (GtkBox *box, const TgSnapshot *snapshot, const TgCheck *check,
                             const char *settings);
