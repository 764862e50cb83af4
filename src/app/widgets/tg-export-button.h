/* The Export button, the same on every page, and copying rows to the clipboard. */
#pragma once

#include "table/tg-table.h"

#include <adwaita.h>

#define TG_TYPE_EXPORT_BUTTON (tg_export_button_get_type ())
G_DECLARE_FINAL_TYPE (TgExportButton, tg_export_button, TG, EXPORT_BUTTON, GtkButton)

/* The rows on show, in their order; NULL if there are none yet. */
typedef TgTable *(*TgExportSource) (gpointer owner);

/* @owner must outlive the button. */
void tg_export_button_set_source (TgExportButton *self, TgExportSource source, gpointer owner);

/* Beyond this, rows are exported and not copied. */
#define TG_MOST_COPIED_ROWS 100000

/* Whether @n_rows may be copied from the window that holds @widget. If not, it says why. */
gboolean tg_copy_is_allowed (GtkWidget *widget, guint64 n_rows);

/* Copies @table with its headings, once that is allowed. */
void tg_copy_table (GtkWidget *widget, const TgTable *table);
