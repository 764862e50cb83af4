/* Numbers that open their rows. */
#pragma once

#include "app/overview/tg-tally.h"
#include "app/tg-session.h"

/* The session's scope, with only @value left of @column. */
TgFilter *tg_drill_narrow (TgSession *session, TgColumn column, const char *value);

/* Makes @button go to @page with @filter, which it takes. NULL keeps the scope of the moment. */
void tg_drill_attach (GtkWidget *button, TgSession *session, const char *page, TgFilter *filter);

/* Appends a flat button with a horizontal box inside, which it returns. */
GtkBox *tg_drill_add_line (GtkBox *box);

/* Appends a line with a bar for each of the @most largest counts of @group. */
void tg_drill_add_ranking (GtkBox *box, TgSession *session, const TgTally *tally,
                           TgTallyGroup group, guint most);
