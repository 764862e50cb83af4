/* The Overview's headline figures. Each is a button that opens what it counts. */
#pragma once

#include "app/models/tg-session.h"
#include "report/charts/tg-overview.h"

/* The most names that a tile lists. */
#define TG_MOST_UNDER_TILE 400

/* Each refills @box: with the figures of the study, and with those of the trail. */
void tg_tiles_show_study (GtkBox *box, TgSession *session, const TgOverview *overview);
void tg_tiles_show_trail (GtkBox *box, TgSession *session, const TgOverview *overview);
