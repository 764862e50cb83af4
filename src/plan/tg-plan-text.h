/* A plan's text, edited key by key. Comments, order and every untouched line stay as written.
 * It knows only the syntax: tg_plan_parse() says whether the keys and values make sense. */
#pragma once

#include "core/tg-ini.h"
#include "plan/tg-plan-keys.h"

typedef struct _TgPlanText TgPlanText;

typedef struct
{
  const char *section;
  const char *key;
  const char *value;
} TgPlanSetting;

/* @text may be NULL. */
TgPlanText *tg_plan_text_new (const char *text);
void tg_plan_text_free (TgPlanText *self);

char *tg_plan_text_to_string (const TgPlanText *self);

/* With the plan's own spelling of sections and keys, and values less quotes and comments. A line
 * that continues a list has its key. */
const TgIni *tg_plan_text_get_lines (const TgPlanText *self);

/* A list's lines are joined. NULL if the key is absent. Valid until that key is next set. */
const char *tg_plan_text_get (const TgPlanText *self, const char *section, const char *key);

/* The TgPlanSetting of @section, or of all if it is NULL, in order. Valid until the next edit. */
GArray *tg_plan_text_list (const TgPlanText *self, const char *section);

/* A NULL or blank @value removes the key, and its section's heading if nothing else is under it.
 * Line breaks become spaces. @key must pass tg_plan_text_can_be_key(). */
void tg_plan_text_set (TgPlanText *self, const char *section, const char *key, const char *value);

/* Whether a name from a study can be written as a key, or as one entry of a list. */
gboolean tg_plan_text_can_be_key (const char *name);
gboolean tg_plan_text_can_be_entry (const char *name);

/* The entries as written. */
GStrv tg_plan_text_dup_list (const TgPlanText *self, const char *section, const char *key);

/* Puts @entries, one or a list, in a list, or takes one out. Neither minds if that is so already.
 */
void tg_plan_text_add (TgPlanText *self, const char *section, const char *key, const char *entries);
void tg_plan_text_remove (TgPlanText *self, const char *section, const char *key,
                          const char *entry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPlanText, tg_plan_text_free)
