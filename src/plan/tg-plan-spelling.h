/* Finds the sections and keys that people mean. Case, spaces and punctuation make no difference; a
 * misspelling is never guessed at, only answered with a suggestion. */
#pragma once

#include <glib.h>

/* The plan's own spelling. What it does not know stays as typed, a section in lower case. */
char *tg_plan_dup_section_name (const char *typed);
char *tg_plan_dup_key_name (const char *section, const char *typed);

/* Whether @word is nearly one of the keys of @section, or a section's name. */
gboolean tg_plan_resembles_key (const char *section, const char *word);

/* For a @key that @section cannot hold: sentences on what is wrong, and what may be meant. */
char *tg_plan_explain_unknown (const char *section, const char *key);
