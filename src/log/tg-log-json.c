#include "log/tg-log-json.h"

/* More digits than these could overflow. */
#define MOST_DIGITS 18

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

void
tg_json_add_raw (GString *out, const char *name, const char *json)
{
  const char last = out->str[out->len - 1];

  if (json == NULL)
    return;
  if (last != '{' && last != '[')
    g_string_append_c (out, ',');
  if (name != NULL)
    g_string_append (g_string_append (g_string_append_c (out, '"'), name), "\":");
  g_string_append (out, json);
}

void
tg_json_add_string (GString *out, const char *name, const char *text)
{
  static const char specials[] = "\"\\\b\f\n\r\t";

  if (text == NULL)
    return;
  tg_json_add_raw (out, name, "\"");
  for (const char *plain = text;; text++)
    {
      const char *special;

      if (*text != '"' && *text != '\\' && !g_ascii_iscntrl (*text))
        continue;
      g_string_append_len (out, plain, text - plain);
      if (*text == '\0')
        break;
      special = strchr (specials, *text);
      if (special != NULL)
        g_string_append_c (g_string_append_c (out, '\\'), "\"\\bfnrt"[special - specials]);
      else
        g_string_append_printf (out, "\\u%04x", (guint) *text);
      plain = text + 1;
    }
  g_string_append_c (out, '"');
}

void
tg_json_add_int (GString *out, const char *name, gint64 number)
{
  char digits[24];

  g_snprintf (digits, sizeof digits, "%" G_GINT64_FORMAT, number);
  tg_json_add_raw (out, name, digits);
}
