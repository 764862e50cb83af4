/* Under the search box, the sites, subjects and users whose names match what is typed. */
#pragma once

#include "app/models/tg-session.h"

/* The arrow keys choose one, and Enter opens its profile. An exact match is chosen already. */
void tg_name_offers_attach (GtkEditable *entry, TgSession *session);
