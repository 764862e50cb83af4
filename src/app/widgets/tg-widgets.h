/* Small pieces that pages assemble. All take plain text: nothing here parses markup. */
#pragma once

#include <adwaita.h>

/* A left-aligned, wrapping label; the second appends it. @style is CSS classes, or NULL. */
GtkWidget *tg_label_new (const char *text, const char *style);
GtkWidget *tg_box_add_label (GtkBox *box, const char *text, const char *style);

/* Appends a selectable value beside its name, unless @value is NULL or empty. */
void tg_box_add_fact (GtkBox *box, const char *name, const char *value, const char *style);

/* Appends just the name, and returns the line for the caller to end. */
GtkBox *tg_box_add_fact_line (GtkBox *box, const char *name);

/* Appends a box of the given direction and CSS classes. */
GtkBox *tg_box_add_box (GtkBox *box, GtkOrientation orientation, int spacing, const char *style);

/* Appends a flat button, and returns the box inside it. A click calls @clicked (@owner, button),
 * and tg_button_get_number() gives @number back. */
GtkBox *tg_box_add_link (GtkBox *box, GCallback clicked, gpointer owner, guint number);

/* Appends an ordinary button that is called in the same way. @label has a mnemonic. */
GtkWidget *tg_box_add_button (GtkBox *box, const char *label, const char *style, GCallback clicked,
                              gpointer owner, guint number);
guint tg_button_get_number (GtkButton *button);

/* Appends a button that activates @action. @target is floating, or NULL. */
GtkWidget *tg_box_add_action_button (GtkBox *box, const char *label, const char *action,
                                     GVariant *target);

void tg_box_clear (GtkBox *box);

/* What a screen reader calls @widget. */
void tg_widget_set_accessible_name (gpointer widget, const char *name);

/* Shows a modal message over the window that holds @widget. */
void tg_show_message (GtkWidget *widget, const char *heading, const char *body);

/* Pops up @content at @anchor. The popover removes itself once closed. */
void tg_show_popover (GtkWidget *anchor, GtkWidget *content);
