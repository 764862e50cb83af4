/* Stands in for the case while no one may see it, and signs people in. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_lock_screen_new (TgSession *session);
