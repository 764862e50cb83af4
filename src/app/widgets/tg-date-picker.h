/* A button with a calendar, beside an entry in which a date can also be typed. */
#pragma once

#include <adwaita.h>

/* It opens on the date in @entry, and writes the chosen one there as "2025-03-31". */
GtkWidget *tg_date_picker_new (GtkEditable *entry);

void tg_entry_row_add_date_picker (AdwEntryRow *row);
