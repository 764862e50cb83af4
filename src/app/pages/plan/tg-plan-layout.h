/* The columns, groups and rows that the Plan page's tabs and dialogs are made of. */
#pragma once

#include "app/pages/plan/tg-plan-editor.h"

/* Holds @column to a readable width. */
GtkWidget *tg_plan_clamp_new (GtkBox *column);

/* The same, scrolling. @column receives the box to fill. */
GtkWidget *tg_plan_column_new (GtkBox **column);

/* Appends a heading, @help (may be NULL) and an empty boxed list, and returns the list. */
GtkListBox *tg_plan_add_group (GtkBox *box, const char *title, const char *help);

/* Appends a row that wraps. Returns the box that holds its title, for more lines of text. */
GtkBox *tg_plan_add_text_row (GtkListBox *list, const char *title);

/* Puts @control at the end of the row that holds @texts. */
void tg_plan_row_append (GtkBox *texts, GtkWidget *control);

/* Appends a line that starts with a plus or a minus. */
void tg_plan_add_difference (GtkBox *box, gboolean is_added, const char *text);

/* Appends a group of TgPlanChange. */
void tg_plan_add_changes (GtkBox *box, TgPlanEditor *editor, const char *title,
                          const GPtrArray *changes);
