/* What the parts of Draft Plan share. */
#pragma once

#include "analysis/proposals/tg-draft.h"
#include "core/tg-i18n.h"

typedef struct
{
  const TgTrail *trail;
  const TgCatalog *catalog;
  const char *plan_text; /* As it was before the draft, and so is the next. */
  const TgPlan *plan;
  TgPlanText *text; /* The same, with every proposal so far. */
  const TgIni *rules;
  TgDraft *draft;
} TgDrafter;

/* A file of data/drafting. */
TgIni *tg_drafter_load (const char *name);

/* A rule's pattern, put between @before and @after; NULL if the rule has no such key. */
GRegex *tg_drafter_compile (const TgIni *rules, const char *rule, const char *key,
                            const char *before, const char *after);

/* FALSE if either is NULL. */
gboolean tg_drafter_matches (const GRegex *pattern, const char *text);

/* Does nothing if the plan says so already, or has another value for a key that is no list. */
void tg_drafter_propose (TgDrafter *self, const TgPlanSetting *setting, TgProposalSource source,
                         const char *reason_format, ...) G_GNUC_PRINTF (4, 5);

void tg_drafter_note (TgDrafter *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The phrase "a, b, c and 12 more", of an array of strings. */
char *tg_drafter_join_names (const GPtrArray *names);

/* The same of TgCatalogEntry, each as "Name (key)". */
char *tg_drafter_join_entries (const GPtrArray *entries);

/* The study under the plan in @text, with its zones. */
TgStudy *tg_drafter_new_study (const TgDrafter *self, const TgPlanText *text);

void tg_draft_items (TgDrafter *drafter);
void tg_draft_people (TgDrafter *drafter);
void tg_draft_schedule (TgDrafter *drafter);
void tg_draft_zones (TgDrafter *drafter, const char *import_zone);
void tg_draft_systems (TgDrafter *drafter);
void tg_draft_gains (TgDrafter *drafter);

/* Takes each TgCatalogEntry that it can class out of @users. */
void tg_draft_deeds (TgDrafter *drafter, GPtrArray *users);
