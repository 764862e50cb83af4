/* Reads scanned JSON values without a tree. A tree of every log entry, or of one decision on a
 * hundred thousand findings, would take seconds and gigabytes. */
#pragma once

#include "core/tg-json-list.h"

/* Appends a string's characters, or any other value as written. */
void tg_json_append_value (GString *out, const TgJsonValue *value);

/* An escape that is no character (\u0000, half a surrogate pair) stays as written. */
void tg_json_append_unescaped (GString *out, TgText escaped);

/* Gives the members of @object that are called @names, which end in NULL. The text of one that is
 * absent is null. FALSE unless @object is exactly one well-formed object. */
gboolean tg_json_pick (TgText object, const char *const *names, TgJsonValue *values);

/* Prepares @elements for tg_json_list_next(). FALSE, and an empty list, unless @value is an array.
 */
gboolean tg_json_open_array (const TgJsonValue *value, TgJsonList *elements);

/* NULL, or @fallback, for a value of another kind. */
const char *tg_json_keep_string (GStringChunk *strings, const TgJsonValue *value);
gint64 tg_json_read_int (const TgJsonValue *value, gint64 fallback);

/* Whether @value is a string that says @text. */
gboolean tg_json_says (const TgJsonValue *value, const char *text);
