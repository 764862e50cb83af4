/* A signed decision as people see it, always with its printed name, time and meaning. */
#pragma once

#include "case/review/tg-review-state.h"

#include <gtk/gtk.h>

void tg_box_add_signature (GtkBox *box, const TgLogEntry *entry,
                           const TgSignatureCautions *cautions);

/* Decisions in conflict side by side, then the rest, newest first. @history may be NULL. */
void tg_box_add_decision_history (GtkBox *box, const GPtrArray *history);
