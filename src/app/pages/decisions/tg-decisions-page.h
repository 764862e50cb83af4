/* Every signed decision, the whole log, and verification of the case. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_decisions_page_new (TgSession *session);
