/* A signed decision as people see it, always with its printed name, time and meaning. */
#pragma once

#include "review/tg-decision.h"

#include <gtk/gtk.h>

void tg_box_add_signature_card (GtkBox *box, const TgDecision *decision);
