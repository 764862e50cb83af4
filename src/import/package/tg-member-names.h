/* Names in archives that are not UTF-8. Windows writes them in its OEM code page, and does not say
 * which that is. */
#pragma once

#include "core/tg-text.h"

/* The code page of @names, a line each. @given is the import's encoding, or NULL. */
const char *tg_member_names_find_encoding (const GString *names, const char *given);

/* Always valid. A name that is UTF-8 already stays as it is. */
char *tg_member_name_decode (TgText name, const char *encoding);
