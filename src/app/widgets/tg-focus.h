/* Where the keyboard is. Tab passes a list in one step, and when the widget with the focus goes
 * away, the focus stays near where it was. */
#pragma once

#include <gtk/gtk.h>

/* Once, for a new window. */
void tg_focus_watch (GtkWindow *window);

/* After each frame. */
void tg_focus_mend (GtkWindow *window);

gboolean tg_focus_is_within (GtkWidget *widget);

/* Moves the focus into @place: to the descendant with the style class "first-focus", else to its
 * first list or chart. A list whose rows come later gets the focus then, unless it has moved on. */
void tg_focus_enter (GtkWidget *place);

/* The same, but not before the next frame: for a list whose rows are being replaced. */
void tg_focus_await (GtkWidget *place);

/* The widget of @type on screen within @place that is nearest to the focus, or NULL. */
GtkWidget *tg_focus_find_nearest (GtkWidget *place, GType type);

/* The focus function for an AdwBin that overrides grab_focus. GTK's own would call that for
 * Shift+Tab, and so never leave. */
gboolean tg_focus_move_in_bin (GtkWidget *bin, GtkDirectionType direction);

/* For Enter in a form: focuses the next visible row. FALSE if @row is the last. */
gboolean tg_focus_next_row (GtkWidget *row);
