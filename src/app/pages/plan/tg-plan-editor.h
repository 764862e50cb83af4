/* The plan as it is being edited, which the Plan page's tabs and dialogs share. Nothing here
 * touches the case. Main thread only.
 *
 * Signals: "edited" (a value changed) and "replaced" (anything may have, the catalog too). */
#pragma once

#include "analysis/proposals/tg-catalog.h"
#include "analysis/proposals/tg-plan-diff.h"
#include "app/models/tg-session.h"

#define TG_TYPE_PLAN_EDITOR (tg_plan_editor_get_type ())
G_DECLARE_FINAL_TYPE (TgPlanEditor, tg_plan_editor, TG, PLAN_EDITOR, GObject)

TgPlanEditor *tg_plan_editor_new (TgSession *session);
TgSession *tg_plan_editor_get_session (TgPlanEditor *self);

/* Catches up with the session's case. Edits are kept, and carried over to a newer plan. */
void tg_plan_editor_refresh (TgPlanEditor *self);

/* NULL until the first refresh is done. */
TgCatalog *tg_plan_editor_get_catalog (TgPlanEditor *self);

const TgPlanText *tg_plan_editor_get_text (TgPlanEditor *self);
const char *tg_plan_editor_get (TgPlanEditor *self, const char *section, const char *key);
void tg_plan_editor_set (TgPlanEditor *self, const char *section, const char *key,
                         const char *value);
void tg_plan_editor_set_listed (TgPlanEditor *self, const char *section, const char *key,
                                const char *entry, gboolean is_listed);

void tg_plan_editor_accept (TgPlanEditor *self, const GPtrArray *proposals);
void tg_plan_editor_discard (TgPlanEditor *self);

/* TgPlanChange, against the case's plan. */
GPtrArray *tg_plan_editor_dup_changes (TgPlanEditor *self);

/* The accepted TgProposal that later edits have not undone. */
GPtrArray *tg_plan_editor_dup_proposals (TgPlanEditor *self);

/* What the study calls one entry of @key, or one of its own keys; NULL if it has no other name. */
char *tg_plan_editor_dup_label (TgPlanEditor *self, const TgPlanKey *key, const char *name);

/* A label for a setting: "Critical items", "Visit schedule: Week 4". */
char *tg_plan_editor_dup_title (TgPlanEditor *self, const char *section, const char *key);

/* A value in words: "Day 28 ± 3". Of a list, only the first few entries. */
char *tg_plan_editor_dup_words (TgPlanEditor *self, const char *section, const char *key,
                                const char *value);

/* At most @most of a list's @entries, by name. A code is added only where a name would not do. */
char *tg_plan_editor_dup_names (TgPlanEditor *self, const TgPlanKey *key,
                                const char *const *entries, guint most);

/* Gives names to an editor that has not made a catalog of its own. */
void tg_plan_editor_use_catalog (TgPlanEditor *self, TgCatalog *catalog);
