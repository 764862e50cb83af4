#pragma once

#include <gtk/gtk.h>

/* At startup. Every window from then on names its controls, keeps its focus and follows the size
 * of text, and the main windows have "win.show-help-overlay". */
void tg_accessibility_start (GtkApplication *application);
