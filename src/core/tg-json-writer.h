/* The JSON writer. It appends to a text, and builds no tree. */
#pragma once

#include <glib.h>

typedef enum
{
  /* Escapes only quotes, backslashes and ASCII controls. Signed entries hold these bytes. */
  TG_JSON_CANONICAL,
  /* Cannot drive a terminal: every control is \uXXXX, and a byte that is not UTF-8 is \ufffd. */
  TG_JSON_PRINTABLE,
} TgJsonEscaping;

/* Appends @text in quotes. */
void tg_json_append_string (GString *out, const char *text, TgJsonEscaping escaping);

/* These add to the object or array that @out ends in, with a comma where one is due. @name is NULL
 * in an array. A NULL @text or @json adds nothing. */
void tg_json_add_string (GString *out, const char *name, const char *text);
void tg_json_add_int (GString *out, const char *name, gint64 number);
void tg_json_add_raw (GString *out, const char *name, const char *json);
