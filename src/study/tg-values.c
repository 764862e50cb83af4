#include "study/tg-values.h"

#include <math.h>

#define FIRST_YEAR 1850
#define LAST_YEAR 2200

static gboolean
is_one_of (const char *word, const char *const *words)
{
  for (; *words != NULL; words++)
    if (g_ascii_strcasecmp (word, *words) == 0)
      return TRUE;
  return FALSE;
}

static int
read_month_name (const char *word)
{
  static const char months[] = "janfebmaraprmayjunjulaugsepoctnovdec";

  for (int month = 0; month < 12; month++)
    if (g_ascii_strncasecmp (word, months + 3 * month, 3) == 0)
      return month + 1;
  return 0;
}

/* A year, perhaps a month, and any marks for what is not known. */
static TgPeriod
read_partial_date (const char *value)
{
  static const char *const unknowns[] = { "",   "un", "unk", "uk", "ukn", "unkn", "unknown",
                                          "nk", "xx", "xxx", "00", "??",  "???",  NULL };
  g_auto (GStrv) parts = g_strsplit_set (value, " -/.", -1);
  gboolean month_is_unknown = strstr (value, "---") != NULL;
  int year = 0, month = 0;

  for (guint i = 0; parts[i] != NULL; i++)
    {
      gint64 number = 0;

      if (is_one_of (parts[i], unknowns))
        month_is_unknown |= i == 1 && *parts[i] != '\0' && month == 0 && year != 0;
      else if (year == 0
               && g_ascii_string_to_signed (parts[i], 10, FIRST_YEAR, LAST_YEAR, &number, NULL))
        year = (int) number;
      else if (month == 0 && g_ascii_string_to_signed (parts[i], 10, 1, 31, &number, NULL))
        {
          /* Between three parts, only the middle one is surely the month. */
          month = (int) number;
          month_is_unknown |= number > 12 || (i != 1 && g_strv_length (parts) > 2);
        }
      else if (month != 0 || (month = read_month_name (parts[i])) == 0)
        return TG_PERIOD_NONE;
    }
  if (year == 0)
    return TG_PERIOD_NONE;
  if (month == 0 || month_is_unknown)
    return (TgPeriod){ tg_day_from_date ((TgDate){ year, 1, 1 }),
                       tg_day_from_date ((TgDate){ year, 12, 31 }) };
  return (TgPeriod){ tg_day_from_date ((TgDate){ year, month, 1 }),
                     tg_day_from_date ((TgDate){ year + month / 12, month % 12 + 1, 1 }) - 1 };
}

TgPeriod
tg_value_read_date (const char *value, TgDateOrder order)
{
  TgText text = tg_text_trim (tg_text (value));
  g_autofree char *trimmed = NULL;
  TgParsedTime parsed;

  if (text.length == 0)
    return TG_PERIOD_NONE;

  /* The day as written, whatever offset follows. */
  if (text.length > 10 && text.data[4] == '-' && text.data[7] == '-'
      && strchr ("T ", text.data[10]) != NULL)
    text.length = 10;
  if (text.length > 4 && tg_time_parse (text, order, &parsed) == TG_TIME_READ)
    return (TgPeriod){ tg_time_get_day (parsed.time), tg_time_get_day (parsed.time) };
  trimmed = g_strndup (text.data, text.length);
  return read_partial_date (trimmed);
}

TgDateOrder
tg_value_prove_order (const char *value)
{
  TgParsedTime parsed;

  return !tg_string_is_blank (value)
                 && tg_time_parse (tg_text (value), TG_DATE_ORDER_UNKNOWN, &parsed) == TG_TIME_READ
             ? parsed.proves
             : TG_DATE_ORDER_UNKNOWN;
}

gboolean
tg_value_is_yes (const char *value)
{
  static const char *const words[] = { "y",   "yes", "1",  "true", "serious", "checked", "ja",
                                       "oui", "si",  "sí", "sì",   "sim",     NULL };
  g_autofree char *word = g_strdup (value != NULL ? value : "");

  return is_one_of (g_strstrip (word), words);
}

gboolean
tg_value_read_number (const char *value, double *number)
{
  const TgText text = tg_text_trim (tg_text (value));
  char *end = NULL;

  if (text.length == 0)
    return FALSE;
  *number = g_ascii_strtod (text.data, &end);
  return end == text.data + text.length && isfinite (*number);
}

gboolean
tg_values_agree (const char *a, const char *b, TgDateOrder order)
{
  const TgText first = tg_text_trim (tg_text (a)), second = tg_text_trim (tg_text (b));
  TgParsedTime times[2];
  double numbers[2];

  if (first.length == 0 || second.length == 0)
    return first.length == second.length;
  if (first.length == second.length
      && g_ascii_strncasecmp (first.data, second.data, first.length) == 0)
    return TRUE;
  if (tg_value_read_number (a, &numbers[0]) && tg_value_read_number (b, &numbers[1]))
    return numbers[0] == numbers[1];
  return tg_time_parse (first, order, &times[0]) == TG_TIME_READ
         && tg_time_parse (second, order, &times[1]) == TG_TIME_READ
         && times[0].time == times[1].time;
}

char *
tg_value_fold_words (const char *value)
{
  g_autofree char *split = g_utf8_normalize (value != NULL ? value : "", -1, G_NORMALIZE_ALL);
  GString *out = g_string_new (" ");

  for (const char *at = split; at != NULL && *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar letter = g_utf8_get_char (at);

      if (g_unichar_isalnum (letter))
        g_string_append_unichar (out, g_unichar_tolower (letter));
      else if (!g_unichar_ismark (letter) && out->str[out->len - 1] != ' ')
        g_string_append_c (out, ' ');
    }
  if (out->str[out->len - 1] != ' ')
    g_string_append_c (out, ' ');
  return g_string_free (out, FALSE);
}

gboolean
tg_item_matches (const char *form, const char *item, char *const *patterns)
{
  g_autofree char *qualified = g_strconcat (form != NULL ? form : "", ".", item, NULL);

  /* Some systems put the form in the item's own key. */
  for (; item != NULL && *patterns != NULL; patterns++)
    if (g_pattern_match_simple (*patterns, qualified) || g_pattern_match_simple (*patterns, item))
      return TRUE;
  return FALSE;
}
