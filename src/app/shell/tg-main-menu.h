/* The button of the primary menu. */
#pragma once

#include <adwaita.h>

#define TG_TYPE_MAIN_MENU (tg_main_menu_get_type ())
G_DECLARE_FINAL_TYPE (TgMainMenu, tg_main_menu, TG, MAIN_MENU, AdwBin)
