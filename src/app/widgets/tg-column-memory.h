/* Remembers the order, widths and choice of a table's columns in the user's settings. Only for a
 * table whose columns are the program's own: a study's names must not get there. */
#pragma once

#include <gtk/gtk.h>

/* @name is static, and stays the same in every release. */
void tg_column_memory_name (GtkColumnViewColumn *column, const char *name);

/* Every column of @view has its name. As they are now is what Reset returns to. */
void tg_column_memory_attach (GtkColumnView *view, const char *table);
