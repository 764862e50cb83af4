/* What the parts of Draft Plan share. */
#pragma once

#include "analysis/proposals/tg-catalog.h"
#include "analysis/proposals/tg-draft.h"
#include "core/tg-i18n.h"

typedef struct
{
  const TgTrail *trail;
  const TgCatalog *catalog;
  const TgPlan *plan; /* As it was before the draft. */
  TgPlanText *text;   /* The same, with every proposal so far. */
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

void tg_draft_items (TgDrafter *drafter);
void tg_draft_people (TgDrafter *drafter);
void tg_draft_schedule (TgDrafter *drafter);
void tg_draft_zones (TgDrafter *drafter);
