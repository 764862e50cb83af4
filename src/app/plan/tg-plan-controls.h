/* Controls that each edit one setting of the plan, chosen by the type of its key. */
#pragma once

#include "app/plan/tg-plan-editor.h"

/* Just the control. A list or a zone is a button that opens the picker. */
GtkWidget *tg_plan_control_new (TgPlanEditor *editor, const char *section, const char *key);

/* The control in a row of a boxed list, under @title, or else the key's label. */
GtkWidget *tg_plan_row_new (TgPlanEditor *editor, const char *section, const char *key,
                            const char *title);

/* Appends a heading, @help (may be NULL) and an empty boxed list, and returns the list. */
GtkListBox *tg_plan_add_group (GtkBox *box, const char *title, const char *help);

/* A scrolling column of a readable width. @column receives the box to fill. */
GtkWidget *tg_plan_column_new (GtkBox **column);

/* Appends a boxed list of TgPlanChange under @title. */
void tg_plan_add_changes (GtkBox *box, TgPlanEditor *editor, const char *title,
                          const GPtrArray *changes);

/* A wrapping row of a boxed list that cannot be activated. Returns the box inside it. */
GtkBox *tg_plan_add_text_row (GtkListBox *list, const char *title);
