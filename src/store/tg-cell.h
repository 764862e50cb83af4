/* What facets need to know of how cells are worked out. */
#pragma once

#include "store/tg-trail.h"

gboolean tg_column_is_decoded_value (TgColumn column);

/* The stored vector that alone decides @column, if there is one, and what its codes mean. */
const TgVector *tg_trail_get_deciding_vector (const TgTrail *self, TgColumn column, guint *n_codes);
const char *tg_trail_get_text_of_code (const TgTrail *self, TgColumn column, TgCode code);

/* Of any column that has a facet. */
const char *tg_trail_get_cell_text (const TgTrail *self, TgRow row, TgColumn column);
