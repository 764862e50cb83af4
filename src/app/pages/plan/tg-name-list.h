/* A searchable list of names. Only the rows near the screen exist, so its length costs little. */
#pragma once

#include <adwaita.h>

#define TG_TYPE_NAME_LIST (tg_name_list_get_type ())
G_DECLARE_FINAL_TYPE (TgNameList, tg_name_list, TG, NAME_LIST, AdwBin)

/* Makes the row of @name. It may be called again for the same name. */
typedef GtkWidget *(*TgNameRowFunc) (gpointer owner, const char *name);

/* @owner must outlive the list. With @takes_new, what is searched for gets a row too, if it
 * passes that test and is not yet a name. */
void tg_name_list_set_up (TgNameList *self, const char *search_hint, TgNameRowFunc make_row,
                          gboolean (*takes_new) (const char *name), gpointer owner);

/* A search looks in @name and in @words, which may be NULL. A repeated name is ignored. */
void tg_name_list_add (TgNameList *self, const char *name, const char *words);

/* Shows what was added, making every row anew. */
void tg_name_list_refresh (TgNameList *self);

/* The usual row: a title over a dim line, which may be NULL, with room to append controls. */
GtkBox *tg_name_row_new (const char *title, const char *subtitle);
