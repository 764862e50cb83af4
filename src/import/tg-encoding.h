/* Encodings by the labels that files and people give them, and text converted from them. */
#pragma once

#include "core/tg-text.h"

/* iconv's name for what @label stands for in practice, which is Windows' superset of the encoding
 * that it names. A label that is not known is returned as it is. */
const char *tg_encoding_resolve (const char *label);

gboolean tg_encoding_is_known (const char *label);

/* Appends @raw as UTF-8. A byte that @label has no character for fails the conversion, unless
 * @strays is given: then it is replaced, and its offset (gsize) is added there. */
gboolean tg_encoding_append (GString *out, TgText raw, const char *label, GArray *strays);

/* Whether text that is not valid UTF-8 is so but for a few bytes, rather than in a code page. */
gboolean tg_encoding_is_nearly_utf8 (TgText raw, gboolean allows_lone_byte);
