/* The Compare page: moments, histories, casebooks, datasets and design versions. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_compare_page_new (TgSession *session);
