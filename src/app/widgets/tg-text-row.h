/* A row of a boxed list that takes text of several lines. It is a GtkEditable.
 *
 * Enter begins a line and Tab leaves. Properties: "title", and "lines", the least that it shows.
 * Signal: "entry-activated", for Ctrl+Enter. */
#pragma once

#include <gtk/gtk.h>

#define TG_TYPE_TEXT_ROW (tg_text_row_get_type ())
G_DECLARE_FINAL_TYPE (TgTextRow, tg_text_row, TG, TEXT_ROW, GtkListBoxRow)
