/* What is next in the review, and what is waiting. */
#pragma once

#include "app/models/tg-session.h"
#include "case/review/tg-close-out.h"

/* Refills @box. @findings is a list of the session's queue, and @close_out is of its snapshot. */
void tg_priorities_show (GtkBox *box, TgSession *session, const GPtrArray *findings,
                         const TgCloseOut *close_out);
