/* Picks a setting's value from a searchable list: entries from the study's own, or a time zone. */
#pragma once

#include "app/pages/plan/tg-plan-editor.h"

/* Each pick is an edit at once. */
void tg_plan_picker_show (GtkWidget *parent, TgPlanEditor *editor, const char *section,
                          const char *key);
