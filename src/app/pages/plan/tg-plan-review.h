/* Shows what a plan would change, in its settings and in the findings, and applies it if asked.
 * It is the only way from the window to a new version. */
#pragma once

#include "app/pages/plan/tg-plan-editor.h"

/* @revision is copied. @is_of_edits says that it holds the editor's unapplied edits, which are
 * otherwise dropped once it is applied. */
void tg_plan_review_show (GtkWidget *parent, TgPlanEditor *editor, const TgPlanRevision *revision,
                          gboolean is_of_edits);

/* Reviews the editor's unapplied edits. */
void tg_plan_review_show_edits (GtkWidget *parent, TgPlanEditor *editor);
