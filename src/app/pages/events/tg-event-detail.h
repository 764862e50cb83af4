/* All about the selected event: its facts, its field's history, its context and its source. */
#pragma once

#include "app/models/tg-session.h"

GtkWidget *tg_event_detail_new (TgSession *session);

/* TG_ROW_NONE shows nothing. */
void tg_event_detail_set_row (GtkWidget *detail, TgRow row);
