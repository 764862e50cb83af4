/* Explains the selected findings. Their snapshot must have the session's trail. */
#pragma once

#include "app/models/tg-session.h"

/* Its button activates "queue.open-events". */
void tg_box_add_finding (GtkBox *box, TgSession *session, const TgSnapshot *snapshot,
                         const TgQueueItem *item);

/* Parts of that. The history is left out where the events show all of it. */
void tg_box_add_finding_events (GtkBox *box, TgSession *session, const TgFinding *finding);
void tg_box_add_field_history (GtkBox *box, TgSession *session, const TgFinding *finding);

/* What one signature on all of @items, which are TgQueueItem, would cover. They were selected as
 * @n_episodes episodes, or one by one if that is 0. */
void tg_box_add_findings (GtkBox *box, const TgSnapshot *snapshot, const GPtrArray *items,
                          guint n_episodes);

/* What a check looks for, and how it ran. */
void tg_box_add_check_facts (GtkBox *box, const TgSnapshot *snapshot, const TgCheck *check,
                             const char *settings);
