/* The controls that edit a draft mapping: columns, times and action words.
 *
 * Signal: "changed", after each edit of the draft. */
#pragma once

#include "import/table/tg-mapping-proposal.h"

#include <adwaita.h>

/* Borrows @draft. */
GtkWidget *tg_mapping_form_new (TgMappingProposal *draft);
