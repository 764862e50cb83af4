/* One question of a draft as a row: its answers with their reasons, and what they gain. */
#pragma once

#include "analysis/proposals/tg-draft.h"
#include "app/pages/plan/tg-plan-editor.h"

/* Returns the row's check box, which starts ticked. */
GtkCheckButton *tg_question_row_add (GtkListBox *list, TgPlanEditor *editor, const TgDraft *draft,
                                     const TgQuestion *question);

/* Appends the titles of the TgCheck in @gains, if there are any. */
void tg_box_add_gain (GtkBox *box, const GPtrArray *gains, gboolean turns_off);
