/* Any label that is cut short with "…" gives its whole text in a tooltip. */
#pragma once

#include <gtk/gtk.h>

/* Once, for all windows. */
void tg_cut_labels_start (void);
