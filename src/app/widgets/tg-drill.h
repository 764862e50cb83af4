/* Numbers and lines that open what lies behind them. */
#pragma once

#include "app/models/tg-session.h"
#include "report/charts/tg-plot.h"

/* Makes @button go to @page with @filter, which it takes. NULL keeps the scope of the moment. */
void tg_drill_attach (GtkWidget *button, TgSession *session, const char *page, TgFilter *filter);

/* Makes @button go to @page, in the same scope, and activate the page's @action. */
void tg_drill_attach_action (GtkWidget *button, const char *page, const char *action,
                             GVariant *parameter);

/* The same in the scope @filter, which it takes. */
void tg_drill_attach_scoped_action (GtkWidget *button, TgSession *session, const char *page,
                                    TgFilter *filter, const char *action, GVariant *parameter);

/* Makes @button open the TgRow in @rows, which it references. They are of the session's trail. */
void tg_drill_attach_rows (GtkWidget *button, TgSession *session, GArray *rows);

/* Appends a flat button with a horizontal box inside, which it returns. */
GtkBox *tg_drill_add_line (GtkBox *box);

/* Appends "and 3 more", if @count is over @n_shown. */
void tg_drill_add_remainder (GtkBox *box, guint count, guint n_shown);

/* Gives @button a new, scrolling popover, and returns the empty box in it. */
GtkBox *tg_drill_set_popover (GtkMenuButton *button, int width);

/* Appends a line for each of the @most first categories of @ranking: a name that opens its profile,
 * and a bar that opens its events. */
void tg_drill_add_ranking (GtkBox *box, TgSession *session, const TgPlot *ranking, guint most);
