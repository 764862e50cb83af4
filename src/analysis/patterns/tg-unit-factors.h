/* Tells a quantity that was given in another unit, where no unit is written beside it. */
#pragma once

#include <glib.h>

/* Whether one is the other in some unit that clinics use, to within the share @slack. A moved
 * decimal point counts as such. */
gboolean tg_differ_by_unit (double first, double second, double slack);
