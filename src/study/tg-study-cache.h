/* What a later layer works out from a study alone, kept with the study so that it is done once. */
#pragma once

#include "study/tg-study.h"

typedef enum
{
  TG_CACHED_SITE_PATTERNS,
  TG_CACHED_USER_PATTERNS,
  TG_N_CACHED
} TgCached;

/* The first caller runs @make, and any other waits for it. What it returns must not be NULL, nor
 * hold a reference to the study, which frees it with @destroy. */
gpointer tg_study_get_cached (const TgStudy *self, TgCached slot,
                              gpointer (*make) (TgStudy *study, TgCached slot),
                              GDestroyNotify destroy);
