/* The systems that a study may not have used at all. The plan's [systems] turns their checks off as
 * not applicable, for as long as the case shows no trace of them. */
#pragma once

#include "analysis/checks/tg-check.h"

typedef struct
{
  const char *key;
  const char *why_off; /* Marked with N_(), as is the next. */
  const char *unseen;  /* What the case lacks, as the ground of a proposal; NULL if that is none. */
  gboolean (*is_seen) (const TgStudy *study);
  const char *checks[5];
} TgSystem;

/* Up to one with no key. */
extern const TgSystem tg_systems[];

/* The system for want of which @check is not applicable; else NULL. */
const TgSystem *tg_check_find_unused_system (const TgCheck *check, const TgStudy *study);
