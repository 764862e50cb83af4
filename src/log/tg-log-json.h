/* Reads and writes the log's JSON as text. A tree of every entry, or of one decision on a hundred
 * thousand findings, would take seconds and gigabytes. */
#pragma once

#include "import/json/tg-json-list.h"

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

/* These add to the object or array that @out ends in, with a comma where one is due. @name is NULL
 * in an array. A NULL @text or @json adds nothing. */
void tg_json_add_string (GString *out, const char *name, const char *text);
void tg_json_add_int (GString *out, const char *name, gint64 number);
void tg_json_add_raw (GString *out, const char *name, const char *json);
