/* How fit the case's data are for review. Each figure opens its events. */
#pragma once

#include "app/models/tg-session.h"
#include "app/shell/tg-window.h"

GtkWidget *tg_fitness_view_new (TgSession *session);
