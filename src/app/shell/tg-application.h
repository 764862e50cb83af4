/* The application: its command line, shortcuts and About window. */
#pragma once

#include <adwaita.h>

GtkApplication *tg_application_new (void);
