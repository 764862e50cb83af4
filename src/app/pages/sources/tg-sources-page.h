/* Every file of the case: its hash, and what became of each of its records. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_sources_page_new (TgSession *session);
