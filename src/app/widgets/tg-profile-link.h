/* The name of a site, subject or user, as a link to its profile. */
#pragma once

#include "core/tg-column.h"

#include <gtk/gtk.h>

/* It shows @label, or else @key, and wraps. It is a plain label if @key is NULL or empty, or if
 * @column has no profiles. */
GtkWidget *tg_profile_link_new (TgColumn column, const char *key, const char *label);

/* As tg_box_add_fact(), with a link for its value. Nothing if @key is NULL or empty. */
void tg_box_add_profile_fact (GtkBox *box, const char *name, TgColumn column, const char *key,
                              const char *label);
