/* The JSON scanner. It walks a text of any size in place, one value at a time, and a value is a
 * slice of the text, exactly as written. */
#pragma once

#include "core/tg-event.h"

typedef enum
{
  TG_JSON_NULL,
  TG_JSON_BOOLEAN,
  TG_JSON_NUMBER,
  TG_JSON_STRING,
  TG_JSON_ARRAY,
  TG_JSON_OBJECT,
} TgJsonKind;

/* Well-formed, and within the limits on nesting and cell size. */
typedef struct
{
  TgJsonKind kind;
  TgText name; /* Of an object's member, without quotes but still escaped. Otherwise null. */
  TgText text;
  TgLocation location;
} TgJsonValue;

/* A place in a run of values. It owns nothing, so a copy is a bookmark. */
typedef struct
{
  const char *path;
  TgText text;
  gsize at;
  guint64 line;
  char closer; /* ']' or '}', or NUL for values that merely follow one another. */
  gboolean is_outermost_array;
  gboolean is_unbounded; /* Strings may be of any length. */
  gboolean is_lax;       /* Strings may hold line breaks, tabs and stray backslashes. */
  gboolean has_begun;
  gboolean has_ended;
} TgJsonList;

/* The values at the top of @text: one for JSON, one a line for NDJSON. @text is UTF-8,
 * and @path names it in messages. */
void tg_json_list_init (TgJsonList *self, const char *path, TgText text);

/* The same, but for a text that is an array, its elements. Arrays may follow one another, as where
 * the pages of a download were joined. */
void tg_json_list_init_records (TgJsonList *self, const char *path, TgText text);

/* The elements or members of @value, which came from @parent. A scalar has none. */
void tg_json_list_init_within (TgJsonList *self, const TgJsonList *parent,
                               const TgJsonValue *value);

/* FALSE at the end, or with @error set where the text is damaged. */
gboolean tg_json_list_next (TgJsonList *self, TgJsonValue *value, GError **error);

/* The same, for a value that will be held in memory: the limit on line size applies. */
gboolean tg_json_list_next_record (TgJsonList *self, TgJsonValue *value, GError **error);

/* The same, for a value that will be one cell even if it is an array or object. */
gboolean tg_json_list_next_cell (TgJsonList *self, TgJsonValue *value, GError **error);

/* For the values at the top of a text: one that must be there, and the end that must follow. */
gboolean tg_json_list_take (TgJsonList *self, TgJsonValue *value, GError **error);
gboolean tg_json_list_is_at_end (TgJsonList *self);
gboolean tg_json_list_check_end (TgJsonList *self, GError **error);

/* The first member of @object called @name. */
gboolean tg_json_find_member (const TgJsonList *parent, const TgJsonValue *object, const char *name,
                              TgJsonValue *member);

/* The members of the object that @head, the start of a file, begins with. FALSE if there is none.
 */
gboolean tg_json_list_init_head (TgJsonList *self, const char *head);

/* The rest of @head from the value of its member called @name, or NULL. */
const char *tg_json_head_find_member (const char *head, const char *name);
