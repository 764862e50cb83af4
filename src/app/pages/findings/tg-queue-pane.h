/* Where episodes are worked through: a list, the selection explained, and the buttons that sign. */
#pragma once

#include "app/models/tg-session.h"
#include "app/pages/findings/tg-queue-listing.h"

GtkWidget *tg_queue_pane_new (TgSession *session);

/* Shows the episodes of @group, which is one of @listing's, or why there are none. */
void tg_queue_pane_set_group (GtkWidget *pane, const TgQueueListing *listing,
                              const TgFindingGroup *group);

/* Selects an episode by its id, or opens it at a finding by that one's. FALSE if it is not listed.
 */
gboolean tg_queue_pane_show (GtkWidget *pane, const char *id);
