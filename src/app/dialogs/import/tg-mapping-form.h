/* The controls that edit a proposed mapping: columns, times and action words.
 *
 * Signal: "changed", after each edit of the proposal. */
#pragma once

#include "import/table/tg-mapping-proposal.h"

#include <adwaita.h>

/* Borrows @proposal. */
GtkWidget *tg_mapping_form_new (TgMappingProposal *proposal);

/* Says under each action word without a meaning how @preview, which may be NULL, read its rows. */
void tg_mapping_form_show_readings (GtkWidget *form, const TgTrail *preview);
