/* R, Python and Java use an exponent only with every digit that matters. A spreadsheet saves what
 * it shows, and is known by its "E+". */
#include "import/table/tg-epoch-text.h"

#define SHORTEST_BYTES 5 /* "2e+09" */

/* The point and ten digits, which reach the second. */
#define UNROUNDED_BYTES 11

static gboolean
matches (const char *pattern, const char *text)
{
  return g_regex_match_simple (pattern, text, G_REGEX_RAW, 0);
}

/* Spares an ordinary time the patterns. */
static gboolean
may_be_epoch (TgText text)
{
  return text.length >= SHORTEST_BYTES && text.length < TG_EPOCH_DIGITS_BYTES
         && g_ascii_isdigit (text.data[0]) && !g_ascii_isdigit (text.data[1]) && text.data[1] != '/'
         && text.data[1] != '-' && memchr (text.data, ':', text.length) == NULL;
}

TgEpochText
tg_epoch_text_expand (TgText text, char digits[TG_EPOCH_DIGITS_BYTES])
{
  g_autofree char *copy = may_be_epoch (text) ? g_strndup (text.data, text.length) : NULL;

  if (copy != NULL
      && matches ("^\\d([,.' ]|\\xC2\\xA0|\\xE2\\x80\\xAF)\\d{3}(\\1\\d{3}){2,3}$", copy))
    {
      for (const char *c = copy; *c != '\0'; c++)
        if (g_ascii_isdigit (*c))
          *digits++ = *c;
      *digits = '\0';
      return TG_EPOCH_TEXT_EXPANDED;
    }
  if (copy == NULL || !matches ("^\\d([.,]\\d+)?[eE]\\+?0?(9|12)$", copy))
    return TG_EPOCH_TEXT_OTHER;
  if (strstr (copy, "E+") != NULL && strcspn (copy, "E") < UNROUNDED_BYTES)
    return TG_EPOCH_TEXT_ROUNDED;
  g_ascii_formatd (digits, TG_EPOCH_DIGITS_BYTES, g_str_has_suffix (copy, "9") ? "%.3f" : "%.0f",
                   g_ascii_strtod (g_strdelimit (copy, ",", '.'), NULL));
  return TG_EPOCH_TEXT_EXPANDED;
}
