/* Explains the selected episodes. Their snapshot must have the session's trail. */
#pragma once

#include "app/models/tg-session.h"

/* Its buttons activate "queue.open" with a finding's id or "", and "queue.open-events". Of its
 * waiting findings, @n_outside lie outside the scope. */
void tg_box_add_episode (GtkBox *box, TgSession *session, const TgSnapshot *snapshot,
                         const TgEpisode *episode, guint n_outside);
