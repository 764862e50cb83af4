/* A signed decision as people see it, always with its printed name, time and meaning. */
#pragma once

#include "decisions/tg-decision.h"

#include <gtk/gtk.h>

void tg_box_add_signature (GtkBox *box, const TgLogEntry *entry);

/* Decisions in conflict side by side, then the rest, newest first. @history may be NULL. */
void tg_box_add_decision_history (GtkBox *box, const GPtrArray *history);
