/* What a later layer works out from a study alone, kept with the study so that it is done once. */
#pragma once

#include "study/tg-study.h"

typedef enum
{
  TG_CACHED_SITE_PATTERNS,
  TG_CACHED_USER_PATTERNS,
  TG_CACHED_LOADS,
  TG_CACHED_NUMBERS,
  TG_CACHED_STUDY_LOCK,
  TG_N_CACHED
} TgCached;

/* The first caller runs @make, and any other waits for it. What it returns must not be NULL, nor
 * hold a reference to the study, which frees it with @destroy. */
gpointer tg_study_get_cached (const TgStudy *self, TgCached slot,
                              gpointer (*make) (TgStudy *study, TgCached slot),
                              GDestroyNotify destroy);

gboolean tg_study_has_cached (const TgStudy *self, TgCached slot);

/* Notes what the study read of its plan, as tg-plan-reads.h has it, for work that rests on it. */
void tg_study_note_plan_reads (const TgStudy *self);
