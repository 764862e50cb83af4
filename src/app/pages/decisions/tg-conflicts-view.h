/* What merges could not combine, each with the way to resolve it. */
#pragma once

#include "app/models/tg-session.h"

/* The buttons activate "decisions.resolve", "decisions.keep-plan" and "decisions.keep-policy".
 * Returns how many conflicts are yet to be resolved. */
guint tg_box_fill_with_conflicts (GtkBox *box, const TgSnapshot *snapshot);
