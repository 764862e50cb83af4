/* The page shown while no case is open. Its buttons are the window's actions. */
#pragma once

#include <adwaita.h>

#define TG_TYPE_WELCOME (tg_welcome_get_type ())
G_DECLARE_FINAL_TYPE (TgWelcome, tg_welcome, TG, WELCOME, AdwBin)

void tg_welcome_list_recent (TgWelcome *self);
