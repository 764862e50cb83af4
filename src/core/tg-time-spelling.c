/* One pass collects the numbers and words of the date, the clock, and the rest, which is the zone.
 * Most texts that come here are no dates, so their numbers are judged before any word is sought. */
#include "core/tg-time-spelling.h"

#include "core/tg-calendar-names.h"
#include "core/tg-cldr.h"
#include "core/tg-zone-names.h"

#define MOST_BYTES 300
#define MOST_WORD_BYTES 96
#define HEBREW_BET 0x5D1
#define BUDDHIST_YEAR_OF_2000 2543

#define DIGITS "0123456789"
#define DATE_PUNCTUATION " -/.,()'"

typedef struct
{
  int value;
  int digits;
} Field;

typedef struct
{
  const char *at;
  const TgZone *zone;

  Field fields[3];
  int n_fields;
  gboolean is_year_first;
  int era; /* The year before its first, or 0. */
  int month;
  gboolean is_month_sure; /* Its word is nothing else, as "mar" is Tuesday too. */

  gboolean has_clock;
  int hour;
  char minutes[24]; /* And what follows them: ":05:09.25". */
  TgWordRoles period;
  char *rest;
} Speller;

/* With ASCII digits, spaces and punctuation, and without marks of direction. */
static char *
normalize (TgText text)
{
  g_autofree char *normal = g_utf8_normalize (text.data, (gssize) text.length, G_NORMALIZE_NFKC);
  GString *out = g_string_sized_new (text.length);

  for (const char *at = normal; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);
      const GUnicodeType type = g_unichar_type (character);

      if (type == G_UNICODE_DECIMAL_NUMBER)
        g_string_append_c (out, (char) ('0' + g_unichar_digit_value (character)));
      else if (type == G_UNICODE_DASH_PUNCTUATION || character == 0x2212)
        g_string_append_c (out, '-');
      else if (g_unichar_isspace (character)
               || (type == G_UNICODE_OTHER_PUNCTUATION && character > 0x7F))
        g_string_append_c (out, ' ');
      else if (type != G_UNICODE_FORMAT)
        g_string_append_unichar (out, character);
    }
  return g_string_free (out, FALSE);
}

/* Two numbers of which one may be a year and one a day, or more if there is a clock. */
static gboolean
has_numbers_of_date (const char *text)
{
  const gboolean is_ascii = g_str_is_ascii (text);
  gboolean has_year = FALSE, has_day = FALSE;
  int n_numbers = 0;

  for (const char *at = text; *(at += strcspn (at, DIGITS)) != '\0'; n_numbers++)
    {
      const gsize length = strspn (at, DIGITS);

      has_year |= length == 4 && (g_str_has_prefix (at, "19") || g_str_has_prefix (at, "2"));
      has_day |= length <= 2;
      at += length;
    }
  if (n_numbers < 2 || !has_day)
    return FALSE;
  return has_year || n_numbers >= (is_ascii ? 4 : 3)
         || (n_numbers == 2 && g_ascii_isdigit (text[0])
             && g_ascii_isdigit (text[strlen (text) - 1]));
}

/* @words are separated by bars, and one that begins another follows it. */
static gboolean
take_unit (Speller *self, const char *words)
{
  const char *at = self->at + strspn (self->at, " ");

  for (gsize length; *words != '\0'; words += length + (words[length] == '|'))
    {
      length = strcspn (words, "|");
      if (strncmp (at, words, length) == 0
          && !(g_ascii_isalpha (*words) && g_unichar_isalpha (g_utf8_get_char (at + length))))
        {
          self->at = at + length;
          return TRUE;
        }
    }
  return FALSE;
}

static Field
take_field (Speller *self, int most_digits)
{
  Field field = { 0 };

  for (; field.digits < most_digits && g_ascii_isdigit (*self->at); field.digits++)
    field.value = field.value * 10 + (*self->at++ - '0');
  return field;
}

/* Chinese, Japanese, Korean and Thai run their words together, and Hebrew its prefixes. */
static gboolean
ends_word (gunichar last, gunichar next)
{
  return g_unichar_iswide (last) || g_unichar_get_script (last) == G_UNICODE_SCRIPT_THAI
         || last == HEBREW_BET || tg_cldr_fold_character (next) == 0
         || g_unichar_isdigit (last) != g_unichar_isdigit (next);
}

/* The longest known word or phrase that starts here, such as "p. m." or "tháng 7". Returns its
 * end, or NULL. */
static const char *
find_word (const Speller *self, TgCalendarWord *found)
{
  char folded[MOST_WORD_BYTES + 8];
  const char *end = NULL;
  gsize length = 0;

  for (const char *at = self->at; *at != '\0' && length < MOST_WORD_BYTES;)
    {
      const gunichar character = g_utf8_get_char (at);
      const gunichar letter = tg_cldr_fold_character (character);
      TgCalendarWord word;

      at = g_utf8_next_char (at);
      if (letter == 0 && (length == 0 || character == ',' || character == ':'))
        break;
      if (letter == 0)
        continue;
      length += (gsize) g_unichar_to_utf8 (letter, folded + length);
      folded[length] = '\0';
      if (ends_word (character, g_utf8_get_char (at)) && *at != ':'
          && tg_calendar_find_word (folded, self->zone, &word))
        {
          *found = word;
          end = at;
        }
    }
  return end;
}

/* "3時05分09秒", "15 h 05" */
static gboolean
take_spelled_clock (Speller *self)
{
  int parts[2] = { 0 };

  if (!take_unit (self, "時|时|点|點|시|นาฬิกา|h|H"))
    return FALSE;
  for (int i = 0; i < 2 && g_ascii_isdigit (self->at[strspn (self->at, " ")]); i++)
    {
      self->at += strspn (self->at, " ");
      parts[i] = take_field (self, 2).value;
      if (!take_unit (self, i == 0 ? "分|분|นาที|min|m" : "秒|초|วินาที|s"))
        break;
    }
  g_snprintf (self->minutes, sizeof self->minutes, ":%02d:%02d", parts[0], parts[1]);
  return TRUE;
}

/* Leaves the place as it was if no clock starts here. */
static gboolean
take_clock (Speller *self, gboolean is_date_whole)
{
  const char *start = self->at;
  const Field hour = take_field (self, 2);
  const char mark = *self->at;
  TgCalendarWord word;

  self->hour = hour.value;
  if ((mark == ':' || (mark == '.' && is_date_whole)) && strspn (self->at + 1, DIGITS) == 2)
    {
      gsize length = strspn (self->at, DIGITS ":.,");

      while (!g_ascii_isdigit (self->at[length - 1]))
        length--;
      g_strlcpy (self->minutes, self->at, MIN (length + 1, sizeof self->minutes));
      self->at += length;
      return TRUE;
    }
  if (take_spelled_clock (self))
    return TRUE;

  /* "3 PM" */
  self->at += strspn (self->at, " ");
  g_strlcpy (self->minutes, ":00", sizeof self->minutes);
  if (is_date_whole && !g_ascii_isdigit (*self->at) && find_word (self, &word) != NULL
      && (word.roles & TG_WORD_DAY_PERIODS) != 0)
    return TRUE;
  self->at = start;
  return FALSE;
}

/* Some language has a word that is spelled as many a zone's abbreviation is. */
static gboolean
is_at_abbreviation (const Speller *self)
{
  const gsize length = strspn (self->at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");

  return length > 1 && self->at[length - 1] == 'T' && !g_ascii_isalpha (self->at[length]);
}

static void
take_words_after_clock (Speller *self)
{
  TgCalendarWord word;
  const char *end = NULL;

  for (;; self->at = end + (*end == '.'))
    {
      self->at += strspn (self->at, " ");
      end =
          g_ascii_isdigit (*self->at) || is_at_abbreviation (self) ? NULL : find_word (self, &word);
      if (end != NULL && self->period == 0 && (word.roles & TG_WORD_DAY_PERIODS) != 0
          && (word.western_roles & TG_WORD_IN_CLOCK) == 0)
        self->period = word.roles & TG_WORD_DAY_PERIODS;
      else if (end == NULL || (word.roles & TG_WORD_IN_CLOCK) == 0)
        return;
    }
}

static gboolean
take_era (Speller *self)
{
  static const struct
  {
    const char *names;
    int year_before;
  } eras[] = { { "令和", 2018 },
               { "平成", 1988 },
               { "昭和", 1925 },
               { "民國|民国", 1911 },
               { "พ.ศ.", 2000 - BUDDHIST_YEAR_OF_2000 } };

  for (gsize i = 0; i < G_N_ELEMENTS (eras); i++)
    if (take_unit (self, eras[i].names))
      {
        self->era = eras[i].year_before;
        self->is_year_first = self->n_fields == 0;
        if (self->n_fields == 0 && take_unit (self, "元年"))
          self->fields[self->n_fields++] = (Field){ 1, 1 };
        return TRUE;
      }
  return FALSE;
}

/* Hungarian's "du." is the afternoon, and French's "du" is not. */
static gboolean
is_period_before_clock (const Speller *self, const TgCalendarWord *word, const char *end)
{
  Speller ahead = *self;

  ahead.at = end + strspn (end, " .");
  return (word->roles & TG_WORD_DAY_PERIODS) != 0 && !self->has_clock
         && ((word->western_roles & TG_WORD_IN_DATE) == 0 || *end == '.')
         && g_ascii_isdigit (*ahead.at)
         && take_clock (&ahead, self->n_fields + (self->month != 0) >= 3);
}

static gboolean
take_word (Speller *self)
{
  TgCalendarWord word;
  const char *end = find_word (self, &word);

  if (end == NULL)
    return FALSE;
  if (is_period_before_clock (self, &word, end))
    self->period = word.roles & TG_WORD_DAY_PERIODS;
  else if (word.is_month && (word.roles & TG_WORD_IN_DATE) == 0)
    {
      if (word.month == 0 || self->is_month_sure)
        return FALSE;
      self->month = word.month;
      self->is_month_sure = TRUE;
    }
  else if ((word.roles & TG_WORD_IN_DATE) == 0)
    return FALSE;
  else if (word.is_month && !self->is_month_sure && self->n_fields < 2)
    self->month = word.month;
  if (g_unichar_get_script (g_utf8_get_char (self->at)) == G_UNICODE_SCRIPT_THAI && self->era == 0)
    self->era = 2000 - BUDDHIST_YEAR_OF_2000;
  self->at = end;
  return TRUE;
}

static gboolean
take_date_field (Speller *self)
{
  const Field field = take_field (self, 4);

  if (self->n_fields == 3 || g_ascii_isdigit (*self->at))
    return FALSE;
  self->fields[self->n_fields++] = field;
  if (take_unit (self, "年|년"))
    self->is_year_first = self->n_fields == 1;
  else if (self->is_year_first)
    take_unit (self, self->n_fields == 2 ? "月|월" : "日|일|号|號");
  return TRUE;
}

/* Java and C put the year after the clock, before or after the zone. */
static gboolean
take_late_year (Speller *self)
{
  for (char *at = self->rest; *at != '\0'; at++)
    if ((at == self->rest || at[-1] == ' ') && strspn (at, DIGITS) == 4
        && (at[4] == '\0' || at[4] == ' '))
      {
        self->at = at;
        self->fields[self->n_fields++] = take_field (self, 4);
        memset (at, ' ', 4);
        return TRUE;
      }
  return FALSE;
}

/* Chinese puts the zone before the clock, and Vietnamese between the clock and the date. */
static gboolean
take_early_zone (Speller *self, gboolean is_date_whole)
{
  const char *end = is_date_whole && !self->has_clock ? strrchr (self->at, ' ') : NULL;
  GTimeSpan offset = 0;

  if (self->has_clock && self->n_fields == 0)
    end = self->at + tg_zone_scan_offset (tg_text (self->at), &offset);
  if (end == NULL || end == self->at || self->rest != NULL || self->at[-1] == '(')
    return FALSE;
  self->rest = g_strndup (self->at, (gsize) (end - self->at));
  self->at = end;
  return TRUE;
}

static gboolean
read_parts (Speller *self)
{
  while (*(self->at += strspn (self->at, DATE_PUNCTUATION)) != '\0')
    {
      const gboolean is_whole = self->n_fields == 3 || (self->n_fields == 2 && self->month != 0);
      /* In 25MRZ24:14:05 the colon follows the year. */
      const gboolean is_sas_year = self->n_fields == 1 && g_ascii_isalpha (self->at[-1]);
      /* After a hyphen, 05:00 is an offset, while 15.00.00 is DB2's clock. */
      const gboolean is_offset = is_whole && self->at[-1] == '-' && self->at[-2] != ' '
                                 && self->at[strspn (self->at, DIGITS)] == ':';

      if (is_whole && strchr (":T", *self->at) != NULL && g_ascii_isdigit (self->at[1]))
        self->at++;
      else if (!g_ascii_isdigit (*self->at))
        {
          if (!take_era (self) && !take_word (self) && !take_early_zone (self, is_whole))
            return FALSE;
        }
      else if (!is_offset && !self->has_clock && !is_sas_year
               && take_clock (self, self->n_fields == 3
                                        || (is_whole && self->fields[1].digits != 1
                                            && strspn (self->at, DIGITS) <= 2)))
        {
          self->has_clock = TRUE;
          take_words_after_clock (self);
          if (self->n_fields == 0 || (self->rest != NULL && *self->at == '\0'))
            continue;
          if (self->rest != NULL)
            return FALSE;
          self->rest = g_strdup (self->at + strspn (self->at, ", "));
          return self->n_fields > 1 || take_late_year (self);
        }
      else if (is_offset || !take_date_field (self))
        return FALSE;
    }
  return TRUE;
}

/* From 0 to 23, or -1 where the hour does not fit its part of the day. */
static int
resolve_hour (int hour, TgWordRoles period)
{
  const TgWordRoles markers = period & (TG_WORD_AM | TG_WORD_PM);
  gboolean is_early, is_late;

  if (period == 0)
    return hour;
  if (hour > 12)
    return markers == 0 && (period & TG_WORD_MORNING) == 0 ? hour : -1;
  hour %= 12;
  period = markers != 0 ? markers : period;
  is_early = (period & (TG_WORD_AM | TG_WORD_MORNING)) || ((period & TG_WORD_NIGHT) && hour <= 5);
  is_late = (period & TG_WORD_PM) || ((period & TG_WORD_AFTERNOON) && hour <= 8)
            || ((period & TG_WORD_EVENING) && hour >= 4) || ((period & TG_WORD_NIGHT) && hour >= 7);
  return is_early == is_late ? -1 : is_late ? hour + 12 : hour;
}

static void
apply_era (const Speller *self, Field *year)
{
  if (self->era > 0 ? year->digits < 4 : self->era < 0 && year->value > 2400)
    *year = (Field){ year->value + self->era, 4 };
  else if (self->era < 0 && year->digits < 4)
    *year = (Field){ year->value + 2500 + self->era, 4 };
  else if (self->is_year_first && year->digits == 2)
    *year = (Field){ tg_time_widen_year (year->value), 4 };
}

static char *
write_plainly (Speller *self)
{
  static const char months[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
  const int hour = resolve_hour (self->hour, self->period);
  const gboolean has_name = self->n_fields == 2 && self->month != 0;
  Field *fields = self->fields;
  GString *out = NULL;

  if ((!has_name && (self->n_fields != 3 || self->is_month_sure)) || hour < 0
      || (self->rest != NULL && !self->has_clock))
    return NULL;
  apply_era (self, &fields[self->is_year_first || fields[0].digits == 4 ? 0 : self->n_fields - 1]);
  out = g_string_new (NULL);
  for (int i = 0; i < self->n_fields; i++)
    {
      g_string_append_printf (out, "%s%0*d", i > 0 ? "/" : "", fields[i].digits, fields[i].value);
      if (i == 0 && has_name)
        g_string_append_printf (out, "/%.3s", &months[3 * (gsize) (self->month - 1)]);
    }
  if (self->has_clock)
    g_string_append_printf (out, " %02d%s %s", hour, self->minutes,
                            self->rest != NULL ? g_strstrip (self->rest) : "");
  return g_strchomp (g_string_free (out, FALSE));
}

char *
tg_time_respell (TgText text, const TgZone *zone)
{
  char copy[MOST_BYTES + 1];
  g_autofree char *normal = NULL;
  Speller speller = { .at = copy, .zone = zone };
  char *plain = NULL;

  if (text.length > MOST_BYTES || !g_utf8_validate_len (text.data, text.length, NULL))
    return NULL;
  memcpy (copy, text.data, text.length);
  copy[text.length] = '\0';
  if (!g_str_is_ascii (copy))
    speller.at = normal = normalize (text);
  if (has_numbers_of_date (speller.at) && read_parts (&speller))
    plain = write_plainly (&speller);
  g_free (speller.rest);
  return plain;
}
