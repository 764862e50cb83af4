#include "core/tg-json-writer.h"

#include <string.h>

/* Appends the character that @text begins with, and returns the rest. */
static const char *
append_printable (GString *out, const char *text)
{
  const gunichar character = g_utf8_get_char_validated (text, -1);
  const gboolean is_valid = g_unichar_validate (character);

  if (!is_valid || g_unichar_iscntrl (character))
    g_string_append_printf (out, "\\u%04x", is_valid ? character : 0xfffd);
  else
    g_string_append_unichar (out, character);
  return is_valid ? g_utf8_next_char (text) : text + 1;
}

void
tg_json_append_string (GString *out, const char *text, TgJsonEscaping escaping)
{
  static const char specials[] = "\"\\\b\f\n\r\t";
  const gboolean is_canonical = escaping == TG_JSON_CANONICAL;

  g_string_append_c (out, '"');
  for (;;)
    {
      const char *plain = text, *special;

      while ((*text >= ' ' && *text <= '~' && *text != '"' && *text != '\\')
             || (is_canonical && (guchar) *text >= 0x80))
        text++;
      g_string_append_len (out, plain, text - plain);
      if (*text == '\0')
        break;
      special = is_canonical || *text >= ' ' ? strchr (specials, *text) : NULL;
      if (special != NULL)
        g_string_append_c (g_string_append_c (out, '\\'), "\"\\bfnrt"[special - specials]);
      text = special != NULL ? text + 1 : append_printable (out, text);
    }
  g_string_append_c (out, '"');
}

void
tg_json_add_raw (GString *out, const char *name, const char *json)
{
  const char last = out->len > 0 ? out->str[out->len - 1] : '[';

  if (json == NULL)
    return;
  if (last != '{' && last != '[')
    g_string_append_c (out, ',');
  if (name != NULL)
    {
      tg_json_append_string (out, name, TG_JSON_CANONICAL);
      g_string_append_c (out, ':');
    }
  g_string_append (out, json);
}

void
tg_json_add_string (GString *out, const char *name, const char *text)
{
  if (text == NULL)
    return;
  tg_json_add_raw (out, name, "");
  tg_json_append_string (out, text, TG_JSON_CANONICAL);
}

void
tg_json_add_int (GString *out, const char *name, gint64 number)
{
  char digits[24];

  g_snprintf (digits, sizeof digits, "%" G_GINT64_FORMAT, number);
  tg_json_add_raw (out, name, digits);
}
