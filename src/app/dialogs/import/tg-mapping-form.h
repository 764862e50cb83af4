/* The controls that edit a proposed mapping: columns, times and action words.
 *
 * Signal: "changed", after each edit of the proposal. */
#pragma once

#include "import/table/tg-mapping-proposal.h"

#include <adwaita.h>

/* Borrows @proposal. */
GtkWidget *tg_mapping_form_new (TgMappingProposal *proposal);
