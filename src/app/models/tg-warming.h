/* Works out in the background what most pages of a large case need and its cache does not hold,
 * once the checks have run and the page on screen is complete. */
#pragma once

#include "app/models/tg-session.h"

#define TG_TYPE_WARMING (tg_warming_get_type ())
G_DECLARE_FINAL_TYPE (TgWarming, tg_warming, TG, WARMING, GObject)

TgWarming *tg_warming_new (TgSession *session);
