/* What a review could not check, in a sentence or in a few points. */
#pragma once

#include "report/kinds/tg-report.h"

/* A paragraph that ends with @reservations, then a point for each main cause. The first point has
 * @rank, and each next is two further down. */
void tg_report_add_gaps (TgReport *self, const char *reservations, guint rank);
