/* Lays out a page of the manual. */
#pragma once

#include "app/dialogs/manual/tg-manual.h"

#include <gtk/gtk.h>

/* A box with one child for each block. A link activates "manual.show" with its address. */
GtkWidget *tg_manual_text_new (const TgManualPage *page);
