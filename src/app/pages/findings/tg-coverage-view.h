/* The use cases with the outcome of each, their checks, and what to ask for. It ignores the scope.
 */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_coverage_view_new (TgSession *session);

/* Selects the use case that @check belongs to. */
void tg_coverage_view_show_check (GtkWidget *view, const TgCheck *check);
