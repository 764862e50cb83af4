#include "core/tg-calendar-names.h"

/* Begins every accented letter of the Western languages in UTF-8. */
#define LATIN_LEAD_BYTE 0xC3

#define SHORTEST_NAME 3

gsize
tg_calendar_measure_word (TgText text)
{
  const guchar *bytes = (const guchar *) text.data;
  gsize length = 0;

  while (length < text.length
         && (g_ascii_isalpha (bytes[length]) || bytes[length] == LATIN_LEAD_BYTE
             || (length > 0 && bytes[length - 1] == LATIN_LEAD_BYTE)))
    length++;
  return length;
}

/* Each of @names is its spellings, each after a space. */
static int
find_name (TgText word, const char *const *names)
{
  g_autofree char *lower = NULL;
  g_autofree char *wanted = NULL;
  int found = 0;

  if (word.length < SHORTEST_NAME || !g_utf8_validate_len (word.data, word.length, NULL))
    return 0;
  lower = g_utf8_casefold (word.data, (gssize) word.length);
  wanted = g_strconcat (" ", lower, NULL);
  for (int i = 0; names[i] != NULL; i++)
    if (strstr (names[i], wanted) != NULL)
      found = found == 0 ? i + 1 : -1;
  return MAX (found, 0);
}

int
tg_calendar_find_month (TgText word)
{
  static const char *const months[] = {
    " january januar jänner janvier enero gennaio januari janeiro",
    " february februar février fevrier febrero febbraio februari fevereiro",
    " march märz mrz mars marzo maart mrt março",
    " april avril abril aprile",
    " may mai mayo maggio mei maio",
    " june juni juin junio giugno junho",
    " july juli juillet julio luglio julho",
    " august août aout agosto augustus",
    " september septembre septiembre settembre setembro",
    " october oktober octobre octubre ottobre outubro",
    " november novembre noviembre novembro",
    " december dezember décembre decembre diciembre dicembre dezembro",
    NULL,
  };

  return find_name (word, months);
}

gboolean
tg_calendar_is_weekday (TgText word)
{
  static const char *const weekdays[] = {
    " monday tuesday wednesday thursday friday saturday sunday", NULL
  };

  return find_name (word, weekdays) != 0;
}
