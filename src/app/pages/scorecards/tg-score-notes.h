/* What stands above and below the matrix: what it could not assess, what is new, and its method. */
#pragma once

#include "analysis/indicators/tg-deliveries.h"

#include <adwaita.h>

/* Each hides its button if there is nothing to tell. @deliveries may be NULL. */
void tg_lacks_button_show (GtkMenuButton *button, const TgScorecard *card);
void tg_crossings_button_show (GtkMenuButton *button, const GArray *deliveries, TgSplit by);

char *tg_scorecard_explain (const TgScorecard *card, const TgFilter *wide);

/* Refills @list with the sentences of the first red and amber cells, each of which opens its cell.
 */
void tg_concerns_show (GtkBox *list, const TgScorecard *card);
