/* The tabs of the Plan page. Each is made anew whenever the editor says "replaced", and needs the
 * editor's catalog. */
#pragma once

#include "app/pages/plan/tg-plan-editor.h"

GtkWidget *tg_plan_items_tab_new (TgPlanEditor *editor);
GtkWidget *tg_plan_people_tab_new (TgPlanEditor *editor);
GtkWidget *tg_plan_schedule_tab_new (TgPlanEditor *editor);
GtkWidget *tg_plan_sites_tab_new (TgPlanEditor *editor);
GtkWidget *tg_plan_checks_tab_new (TgPlanEditor *editor);
GtkWidget *tg_plan_study_tab_new (TgPlanEditor *editor);
GtkWidget *tg_plan_history_tab_new (TgPlanEditor *editor);
