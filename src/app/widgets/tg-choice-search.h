/* The search of a GtkDropDown. */
#pragma once

#include <gtk/gtk.h>

/* Makes it find any part of a choice, from now on. GTK before 4.12 finds only the start. */
void tg_drop_down_search_anywhere (GtkDropDown *choice);
