/* A case's deliveries, each with what it added and a way to withdraw it. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_deliveries_view_new (TgSession *session);
