/* Small JSON as a tree, of any shape. Each getter takes a NULL @object, and gives NULL or the
 * fallback for a member that is absent or of another type. */
#pragma once

#include "core/tg-time.h"

#include <json-glib/json-glib.h>

const char *tg_json_get_string (JsonObject *object, const char *name);
gint64 tg_json_get_int (JsonObject *object, const char *name, gint64 fallback);
JsonObject *tg_json_get_object (JsonObject *object, const char *name);
JsonArray *tg_json_get_array (JsonObject *object, const char *name);
JsonObject *tg_json_get_object_at (JsonArray *array, guint index);

/* The strings in @object's array @name, or NULL if it is anything else. Free only the array. */
const char **tg_json_dup_strings (JsonObject *object, const char *name);

/* Each leaves the member out for NULL or TG_TIME_NONE. */
void tg_json_set_string (JsonObject *object, const char *name, const char *text);
void tg_json_set_strings (JsonObject *object, const char *name, char *const *strings);
void tg_json_set_time (JsonObject *object, const char *name, TgTime time);

/* An immutable node that holds an object, or NULL if @text is anything else. */
JsonNode *tg_json_parse_object (const char *text, gsize length);

/* The same, but the object itself, which may be changed. */
JsonObject *tg_json_parse_editable (const char *text, gsize length);

/* One line, with no raw control characters. */
char *tg_json_to_line (JsonObject *object);
char *tg_json_node_to_line (JsonNode *node);
