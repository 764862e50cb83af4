/* How fit the case's data are for review. Each figure opens its events. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_fitness_view_new (TgSession *session);
