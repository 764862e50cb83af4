/* gtk_list_box_bind_model() for a plain box, whose children take the focus themselves. */
#pragma once

#include <gtk/gtk.h>

/* Keeps one child of @box, which must be empty, for each item of @model. The box keeps a reference
 * to the model. */
void tg_box_bind_model (GtkBox *box, GListModel *model, GtkListBoxCreateWidgetFunc create,
                        gpointer user_data);
