/* Draft Plan: each proposal with its reason, to accept, edit or reject. Those accepted become
 * unapplied edits, and go on to the review. */
#pragma once

#include "app/pages/plan/tg-plan-editor.h"

void tg_draft_dialog_show (GtkWidget *parent, TgPlanEditor *editor);
