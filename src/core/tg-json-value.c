#include "core/tg-json-value.h"

/* More digits than these could overflow. */
#define MOST_DIGITS 18
#define UNICODE_ESCAPE_BYTES 6

/* 0 if there is no \u escape at @at. */
static gunichar
read_code_unit (const char *at, const char *end)
{
  gunichar unit = 0;

  if (end - at < UNICODE_ESCAPE_BYTES || at[0] != '\\' || at[1] != 'u')
    return 0;
  for (guint i = 2; i < UNICODE_ESCAPE_BYTES; i++)
    if (g_ascii_isxdigit (at[i]))
      unit = unit << 4 | (gunichar) g_ascii_xdigit_value (at[i]);
    else
      return 0;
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
  if (unit == 0)
    {
      g_string_append_len (out, at, 2);
      return at + 2;
    }
  at += UNICODE_ESCAPE_BYTES;
  low = read_code_unit (at, end);
  if (unit >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10)
    {
      g_string_append_unichar (out, 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF)));
      return at + UNICODE_ESCAPE_BYTES;
    }
  if (g_unichar_validate (unit))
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

static void
open_container (TgJsonList *list, TgText text, char closer)
{
  *list = (TgJsonList){ .path = "", .text = text, .at = 1, .closer = closer, .is_unbounded = TRUE };
}

static gboolean
is_named (const TgJsonValue *member, const char *name)
{
  return name[0] == member->name.data[0] && tg_text_equal (member->name, tg_text (name));
}

gboolean
tg_json_pick (TgText object, const char *const *names, TgJsonValue *values)
{
  TgJsonList members;
  TgJsonValue member;

  for (gsize i = 0; names[i] != NULL; i++)
    values[i] = (TgJsonValue){ 0 };
  if (object.length == 0 || object.data[0] != '{')
    return FALSE;
  open_container (&members, object, '}');
  while (tg_json_list_next (&members, &member, NULL))
    {
      gsize i = 0;

      while (names[i] != NULL && !is_named (&member, names[i]))
        i++;
      /* Other tools would take an escaped name for one of ours. */
      if (names[i] == NULL && memchr (member.name.data, '\\', member.name.length) != NULL)
        return FALSE;
      if (names[i] != NULL)
        values[i] = member;
    }
  return members.has_ended && members.at == object.length;
}

gboolean
tg_json_open_array (const TgJsonValue *value, TgJsonList *elements)
{
  open_container (elements, value->text, ']');
  elements->has_ended = value->kind != TG_JSON_ARRAY;
  return value->kind == TG_JSON_ARRAY;
}

static gboolean
has_escape (const TgJsonValue *value)
{
  return memchr (value->text.data, '\\', value->text.length) != NULL;
}

static TgText
get_quoted (const TgJsonValue *value)
{
  return (TgText){ value->text.data + 1, value->text.length - 2 };
}

static char *
dup_unescaped (const TgJsonValue *value)
{
  GString *text = g_string_new (NULL);

  tg_json_append_value (text, value);
  return g_string_free (text, FALSE);
}

const char *
tg_json_keep_string (GStringChunk *strings, const TgJsonValue *value)
{
  g_autofree char *unescaped = NULL;

  if (value->kind != TG_JSON_STRING)
    return NULL;
  if (!has_escape (value))
    return g_string_chunk_insert_len (strings, get_quoted (value).data,
                                      (gssize) get_quoted (value).length);
  unescaped = dup_unescaped (value);
  return g_string_chunk_insert (strings, unescaped);
}

gboolean
tg_json_says (const TgJsonValue *value, const char *text)
{
  g_autofree char *unescaped = NULL;

  if (value->kind != TG_JSON_STRING || text == NULL)
    return FALSE;
  if (!has_escape (value))
    return tg_text_equal (get_quoted (value), tg_text (text));
  unescaped = dup_unescaped (value);
  return g_str_equal (unescaped, text);
}

gint64
tg_json_read_int (const TgJsonValue *value, gint64 fallback)
{
  const gboolean is_negative = value->kind == TG_JSON_NUMBER && value->text.data[0] == '-';
  gint64 number = 0;

  if (value->kind != TG_JSON_NUMBER || value->text.length > MOST_DIGITS)
    return fallback;
  for (gsize i = is_negative ? 1 : 0; i < value->text.length; i++)
    {
      if (!g_ascii_isdigit (value->text.data[i]))
        return fallback;
      number = number * 10 + (value->text.data[i] - '0');
    }
  return is_negative ? -number : number;
}
