/* Drafts a plan for the scratch case. */
#pragma once

#include "case/tg-case-fixture.h"

/* "key=value" for each proposal in @section, a line each, on top of @plan, which may be NULL.
 * Also asserts that all proposals together give a valid plan, to which a second draft adds nothing.
 * Valid until the next call. */
const char *draft_list (const char *plan, const char *section);

/* The reasons and notes of the latest draft, a line each. */
const char *draft_get_sentences (void);
