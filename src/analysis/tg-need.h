/* What a check needs before it can run, and what to ask for where that is missing. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_NEED_NOTHING,
#define TG_NEED(name, label, request, plan_keys) TG_NEED_##name,
#include "analysis/tg-needs.def"
#undef TG_NEED
  TG_N_NEEDS
} TgNeed;

/* "The users table", translated. */
const char *tg_need_get_label (TgNeed need);

/* What is missing and how to get it, in whole sentences, translated. */
const char *tg_need_get_request (TgNeed need);

/* The plan keys that bear on it, as "section.key" separated by ";". "section." is all its keys. */
const char *tg_need_get_plan_keys (TgNeed need);
