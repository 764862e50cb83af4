/* What the Overview's counts leave out. */
#pragma once

#include "app/models/tg-session.h"

/* Refills @box, and hides it if there is nothing to say. */
void tg_cautions_show (GtkBox *box, TgSession *session);
