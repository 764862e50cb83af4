/* The findings to look at first, and how far the review has come. */
#pragma once

#include "app/models/tg-session.h"

/* Refills its boxes. @findings is a list of the session's queue. */
void tg_priorities_show_findings (GtkBox *box, GtkBox *progress, TgSession *session,
                                  const GPtrArray *findings);
