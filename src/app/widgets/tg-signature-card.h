/* A signed decision as people see it, always with its printed name, time and meaning. */
#pragma once

#include "case/review/tg-review-state.h"

#include <gtk/gtk.h>

void tg_box_add_signature (GtkBox *box, const TgLogEntry *entry,
                           const TgSignatureCautions *cautions);

/* Decisions in conflict side by side, then the rest, newest first. */
void tg_box_add_decision_history (GtkBox *box, const TgSnapshot *snapshot, const char *finding_id);

/* A fact, if @entry has a caution. It may be NULL or unsigned. */
void tg_box_add_caution (GtkBox *facts, const TgSnapshot *snapshot, const TgLogEntry *entry);
