/* A row for each word of a table's action column, in which to choose its meaning.
 *
 * Signal: "changed", after each edit of the proposal. */
#pragma once

#include "import/table/tg-mapping-proposal.h"

#include <adwaita.h>

/* Borrows @proposal, which must have words. */
GtkWidget *tg_action_words_new (TgMappingProposal *proposal);

/* Says under each word without a meaning how @preview, which may be NULL, read its rows. */
void tg_action_words_show_readings (GtkWidget *words, const TgTrail *preview);
