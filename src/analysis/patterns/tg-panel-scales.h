/* Puts an item's values on one scale, before they are scored. */
#pragma once

#include "analysis/patterns/tg-panel.h"

/* "1,234" is read as a fraction, with NAN for its z. This makes it a thousand times as much where
 * that is nearer to the item's other values. */
void tg_item_values_settle_commas (TgItemValues *self);

/* Where no unit is written, drops the values of groups that evidently use another. One group alone
 * stays: that is a mistake, and no custom. The readings are in order. */
void tg_item_values_drop_other_units (TgItemValues *self, const TgCohort *cohort);
