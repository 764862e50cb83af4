/* The text of JSON values that have been scanned, so whose escapes are whole. */
#include "import/json/tg-json-list.h"

#include "import/binary/tg-row-buffer.h"
#include "import/tg-decode.h"

#define UNICODE_ESCAPE_BYTES 6

/* 0 if there is no \u escape at @at. */
static gunichar
read_code_unit (const char *at, const char *end)
{
  gunichar unit = 0;

  if (end - at < UNICODE_ESCAPE_BYTES || at[0] != '\\' || at[1] != 'u')
    return 0;
  for (guint i = 2; i < UNICODE_ESCAPE_BYTES; i++)
    unit = unit << 4 | (gunichar) g_ascii_xdigit_value (at[i]);
  return unit;
}

/* Returns what follows the escape. */
static const char *
append_escape (GString *out, const char *at, const char *end)
{
  static const char letters[] = "bfnrt";
  const char *letter = strchr (letters, at[1]);
  const gunichar unit = read_code_unit (at, end);
  gunichar low = 0;

  if (at[1] != 'u')
    {
      g_string_append_c (out, letter != NULL ? "\b\f\n\r\t"[letter - letters] : at[1]);
      return at + 2;
    }
  at += UNICODE_ESCAPE_BYTES;
  low = read_code_unit (at, end);
  if (unit >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10)
    {
      g_string_append_unichar (out, 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF)));
      return at + UNICODE_ESCAPE_BYTES;
    }
  if (unit != 0 && g_unichar_validate (unit))
    g_string_append_unichar (out, unit);
  else
    g_string_append_len (out, at - UNICODE_ESCAPE_BYTES, UNICODE_ESCAPE_BYTES);
  return at;
}

void
tg_json_append_unescaped (GString *out, TgText escaped)
{
  const char *end = escaped.data + escaped.length;

  for (const char *at = escaped.data; at < end;)
    {
      const char *escape = memchr (at, '\\', (gsize) (end - at));

      g_string_append_len (out, at, (escape != NULL ? escape : end) - at);
      at = escape != NULL ? append_escape (out, escape, end) : end;
    }
}

void
tg_json_append_value (GString *out, const TgJsonValue *value)
{
  if (value->kind == TG_JSON_STRING)
    tg_json_append_unescaped (out, (TgText){ value->text.data + 1, value->text.length - 2 });
  else
    g_string_append_len (out, value->text.data, (gssize) value->text.length);
}

char *
tg_json_quote (const TgInput *input, const TgLocation *location, GError **error)
{
  g_autoptr (GBytes) text = tg_decode_text (input, NULL, NULL, error);
  const char *record =
      text != NULL ? g_bytes_get_region (text, 1, location->offset, location->length) : NULL;

  if (record != NULL)
    return g_utf8_make_valid (record, (gssize) location->length);
  return text != NULL ? tg_fail_to_quote (input, error) : NULL;
}
