/* Controls that each edit one setting of the plan, chosen by the type of its key. */
#pragma once

#include "app/pages/plan/tg-plan-layout.h"

/* Just the control. A list or a zone is a button that opens the picker. */
GtkWidget *tg_plan_control_new (TgPlanEditor *editor, const char *section, const char *key);

/* Appends the control in a row, under @title or else the key's label. Returns the control. */
GtkWidget *tg_plan_add_row (GtkListBox *list, TgPlanEditor *editor, const char *section,
                            const char *key, const char *title);
