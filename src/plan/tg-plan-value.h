/* What a value says when it is typed with comments, quotes, commas and a word processor's signs.
 *
 * Only ";" surely divides a list, since a study's keys may hold commas, "#" and spaces. So an entry
 * stays as written, and has readings: the study settles which is meant, and masking takes all. */
#pragma once

#include "plan/tg-plan-keys.h"

/* The value in @typed, less quotes around it and a comment that cannot be part of it. @comment
 * receives that with the blanks before it, or an empty text. @key may be NULL. */
char *tg_plan_value_read (const TgPlanKey *key, const char *typed, char **comment);

/* @value as a line must hold it to be read back the same. */
char *tg_plan_value_write (const TgPlanKey *key, const char *value);

/* Where a comment may begin in @text, outside quotes; NULL if nowhere. */
const char *tg_plan_find_comment (const char *text);

/* Whether the study has something that @name matches. */
typedef gboolean (*TgPlanNameFunc) (TgPlanType type, const char *name, gpointer data);

/* Adds to @names, which owns its strings, what one @entry of a list means. With @exists, that is
 * the first reading that the study has, else the plainest. Without, it is every reading. */
void tg_plan_entry_read (TgPlanType type, const char *entry, TgPlanNameFunc exists, gpointer data,
                         GPtrArray *names);
