#pragma once

#include <gtk/gtk.h>

void tg_about_present (GtkWindow *parent);
