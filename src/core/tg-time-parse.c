/* A scanner over date, clock and zone in turn. Whatever is left over makes the text unreadable. */
#include "core/tg-time-parse.h"

#include "core/tg-calendar-names.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

/* Bare numbers are times only where they fall between about 1973 and 2100. */
#define FIRST_EPOCH_SECOND G_GINT64_CONSTANT (100000000)
#define LAST_EPOCH_SECOND G_GINT64_CONSTANT (4102444800)
/* 1980, which keeps clear of twelve digits such as 202403011030. */
#define FIRST_EPOCH_MILLISECOND G_GINT64_CONSTANT (315532800000)
#define FIRST_SERIAL_DAY 26665
#define LAST_SERIAL_DAY 73050
#define SERIAL_DAY_OF_1970 25569

/* Two-digit years are 1969 to 2068, as in POSIX. */
#define CENTURY_PIVOT 69

typedef struct
{
  const char *at;
  const char *end;
} Scanner;

typedef struct
{
  gint64 value;
  int digits;
} Number;

static char
peek (const Scanner *scanner)
{
  return scanner->at < scanner->end ? *scanner->at : '\0';
}

static gboolean
take (Scanner *scanner, char wanted)
{
  if (peek (scanner) != wanted)
    return FALSE;
  scanner->at++;
  return TRUE;
}

static gboolean
take_word (Scanner *scanner, const char *word)
{
  const gsize length = strlen (word);

  if ((gsize) (scanner->end - scanner->at) < length
      || g_ascii_strncasecmp (scanner->at, word, length) != 0)
    return FALSE;
  scanner->at += length;
  return TRUE;
}

static void
skip (Scanner *scanner, const char *characters)
{
  while (peek (scanner) != '\0' && strchr (characters, peek (scanner)) != NULL)
    scanner->at++;
}

/* Browsers and newer locales put no-break spaces before AM and PM. */
static void
skip_spaces (Scanner *scanner)
{
  while (take (scanner, ' ') || take_word (scanner, "\u00a0") || take_word (scanner, "\u202f"))
    ;
}

static Number
take_number (Scanner *scanner, int most_digits)
{
  Number number = { 0 };

  for (; number.digits < most_digits && g_ascii_isdigit (peek (scanner)); number.digits++)
    number.value = number.value * 10 + (*scanner->at++ - '0');
  return number;
}

/* The digits after a decimal mark, in units of which 10^@places make one. */
static gint64
take_fraction (Scanner *scanner, int places)
{
  Number fraction;

  if (!take (scanner, '.') && !take (scanner, ','))
    return 0;
  fraction = take_number (scanner, places);
  skip (scanner, "0123456789");
  for (; fraction.digits < places; fraction.digits++)
    fraction.value *= 10;
  return fraction.value;
}

static TgText
peek_word (const Scanner *scanner)
{
  const TgText rest = { scanner->at, (gsize) (scanner->end - scanner->at) };

  return (TgText){ rest.data,
                   g_ascii_isdigit (peek (scanner)) ? 0 : tg_calendar_measure_word (rest) };
}

static int
take_month (Scanner *scanner)
{
  const TgText word = peek_word (scanner);
  const int month = word.length > 0 ? tg_calendar_find_month (word) : 0;

  scanner->at += month != 0 ? word.length : 0;
  return month;
}

static void
skip_weekday (Scanner *scanner)
{
  const TgText word = peek_word (scanner);

  if (word.length == 0 || !tg_calendar_is_weekday (word))
    return;
  scanner->at += word.length;
  skip (scanner, "., ");
}

/* 0 for anything but two digits or four. */
static int
take_year (Scanner *scanner)
{
  const Number year = take_number (scanner, 4);

  if (year.digits == 2)
    return (int) year.value + (year.value < CENTURY_PIVOT ? 2000 : 1900);
  return year.digits == 4 ? (int) year.value : 0;
}

static gboolean
is_real (TgDate date)
{
  return date.year > 0 && date.month >= 1 && date.month <= 12 && date.day >= 1
         && (date.day <= 28
             || date.day <= g_date_get_days_in_month (date.month, (GDateYear) date.year));
}

static gboolean
take_date_separator (Scanner *scanner)
{
  return take (scanner, '-') || take (scanner, '/') || take (scanner, '.') || take (scanner, ' ');
}

static TgTimeStatus
resolve_day_and_month (int first, int second, TgDateOrder order, TgDate *date, TgDateOrder *proves)
{
  if (first > 12 || second > 12)
    *proves = first > 12 ? TG_DATE_ORDER_DMY : TG_DATE_ORDER_MDY;
  if (order == TG_DATE_ORDER_UNKNOWN)
    order = *proves;

  date->day = order == TG_DATE_ORDER_MDY ? second : first;
  date->month = order == TG_DATE_ORDER_MDY ? first : second;
  return order == TG_DATE_ORDER_UNKNOWN && first != second ? TG_TIME_AMBIGUOUS : TG_TIME_READ;
}

/* The caller checks that the date exists. */
static TgTimeStatus
take_date (Scanner *scanner, TgDateOrder order, TgDate *date, TgDateOrder *proves)
{
  const Number first = take_number (scanner, 8);
  gboolean is_separated;
  Number second;

  if (first.digits == 8)
    {
      *date = (TgDate){ (int) first.value / 10000, (int) first.value / 100 % 100,
                        (int) first.value % 100 };
      return TG_TIME_READ;
    }

  is_separated = first.digits > 0 && take_date_separator (scanner);
  skip (scanner, " ");
  date->month = take_month (scanner);
  second = date->month == 0 && is_separated ? take_number (scanner, 2) : (Number){ 0 };
  if (date->month == 0 && (second.digits == 0 || !take_date_separator (scanner)))
    return TG_TIME_UNREADABLE;
  skip (scanner, date->month != 0 ? "-/., " : " ");

  if (first.digits == 4)
    {
      date->year = (int) first.value;
      date->month += (int) second.value;
      date->day = (int) take_number (scanner, 2).value;
      return TG_TIME_READ;
    }
  if (first.digits > 2)
    return TG_TIME_UNREADABLE;

  date->day = (int) (first.digits > 0 ? first : take_number (scanner, 2)).value;
  if (first.digits == 0 && g_ascii_isdigit (peek (scanner)))
    return TG_TIME_UNREADABLE; /* "Mar 2024" names no day. */
  skip (scanner, "-/, ");
  date->year = take_year (scanner);
  if (date->month != 0)
    return TG_TIME_READ;
  return resolve_day_and_month ((int) first.value, (int) second.value, order, date, proves);
}

static gboolean
take_half_day (Scanner *scanner, gint64 *hour)
{
  const gboolean is_morning = take_word (scanner, "am") || take_word (scanner, "a.m.");

  if (!is_morning && !take_word (scanner, "pm") && !take_word (scanner, "p.m."))
    return TRUE;
  if (*hour > 12)
    return FALSE;
  *hour = *hour % 12 + (is_morning ? 0 : 12);
  return TRUE;
}

static gboolean
take_clock (Scanner *scanner, GTimeSpan *since_midnight)
{
  Number hour = take_number (scanner, 2);
  const char separator = peek (scanner) == '.' ? '.' : ':';
  const gboolean is_separated = take (scanner, separator);
  const Number minute = take_number (scanner, 2);
  GTimeSpan seconds = 0;

  if (hour.digits == 0 || minute.digits != 2)
    return FALSE;
  if (is_separated ? take (scanner, separator) : g_ascii_isdigit (peek (scanner)))
    {
      const Number second = take_number (scanner, 2);

      if (second.digits != 2 || second.value > 60)
        return FALSE;
      seconds = second.value * G_TIME_SPAN_SECOND + take_fraction (scanner, 6);
    }

  if (peek (scanner) != 'Z' && scanner->at < scanner->end)
    {
      skip_spaces (scanner);
      if (!take_half_day (scanner, &hour.value))
        return FALSE;
      skip_spaces (scanner);
    }

  *since_midnight = hour.value * G_TIME_SPAN_HOUR + minute.value * G_TIME_SPAN_MINUTE + seconds;
  return minute.value < 60 && (hour.value < 24 || *since_midnight == G_TIME_SPAN_DAY);
}

/* Only those that name one zone the world over, as BST, CST and IST do not. */
static gboolean
take_abbreviation (Scanner *scanner, GTimeSpan *offset)
{
  static const struct
  {
    const char *name;
    int hours;
  } zones[] = { { "UTC", 0 },  { "GMT", 0 },  { "WET", 0 },  { "WEST", 1 }, { "CET", 1 },
                { "CEST", 2 }, { "MEZ", 1 },  { "MESZ", 2 }, { "EET", 2 },  { "EEST", 3 },
                { "EST", -5 }, { "EDT", -4 }, { "MDT", -6 }, { "PDT", -7 }, { "JST", 9 } };

  for (gsize i = 0; i < G_N_ELEMENTS (zones); i++)
    if (take_word (scanner, zones[i].name))
      {
        *offset = zones[i].hours * G_TIME_SPAN_HOUR;
        return TRUE;
      }
  return FALSE;
}

static gboolean
take_offset (Scanner *scanner, GTimeSpan *offset)
{
  gboolean is_bracketed;
  gboolean is_named;
  int sign;

  if (take (scanner, 'Z') || take (scanner, 'z'))
    return TRUE;

  is_bracketed = take (scanner, '(');
  is_named = take_abbreviation (scanner, offset);
  sign = take (scanner, '+') ? 1 : take (scanner, '-') ? -1 : 0;
  if (sign != 0)
    {
      const Number hours = take_number (scanner, 2);
      const gboolean has_colon = take (scanner, ':');
      const Number minutes = take_number (scanner, 2);

      if (hours.digits == 0 || hours.value > 14 || minutes.value > 59
          || (minutes.digits != 2 && (has_colon || minutes.digits != 0)))
        return FALSE;
      *offset = sign * (hours.value * G_TIME_SPAN_HOUR + minutes.value * G_TIME_SPAN_MINUTE);
    }
  return (is_named || sign != 0) && (!is_bracketed || take (scanner, ')'));
}

static gboolean
read_count (Scanner scanner, TgParsedTime *parsed)
{
  const gint64 whole = take_number (&scanner, 14).value;
  const gboolean has_fraction = scanner.at < scanner.end;
  const gint64 billionths = take_fraction (&scanner, 9);

  if (scanner.at < scanner.end)
    return FALSE;

  if (whole >= FIRST_SERIAL_DAY && whole <= LAST_SERIAL_DAY)
    {
      /* A serial is a rounded binary fraction of a day: digits below a second are noise. */
      const gint64 seconds = (billionths * 86400 + 500000000) / 1000000000;

      parsed->time = (whole - SERIAL_DAY_OF_1970) * G_TIME_SPAN_DAY + seconds * G_TIME_SPAN_SECOND;
      parsed->has_clock = has_fraction;
      return TRUE;
    }

  if (whole >= FIRST_EPOCH_SECOND && whole <= LAST_EPOCH_SECOND)
    parsed->time = whole * G_TIME_SPAN_SECOND + billionths / 1000;
  else if (whole >= FIRST_EPOCH_MILLISECOND && whole <= LAST_EPOCH_SECOND * 1000)
    parsed->time = whole * G_TIME_SPAN_MILLISECOND + billionths / 1000000;
  else
    return FALSE;
  parsed->has_clock = parsed->has_zone = TRUE;
  return TRUE;
}

static gboolean
take_clock_and_zone (Scanner *scanner, TgParsedTime *parsed)
{
  GTimeSpan since_midnight = 0;
  GTimeSpan offset = 0;

  if (scanner->at == scanner->end)
    return TRUE;

  /* A hyphen may lead into a "T", but before digits it starts an offset, not a clock. */
  if (!take (scanner, 'T') && !take_word (scanner, "-T"))
    skip (scanner, "t:, ");
  if (!take_clock (scanner, &since_midnight))
    return FALSE;

  parsed->has_clock = TRUE;
  parsed->has_zone = scanner->at < scanner->end;
  if (parsed->has_zone && !take_offset (scanner, &offset))
    return FALSE;
  parsed->time += since_midnight - offset;
  return scanner->at == scanner->end;
}

static inline int
read_pair (const char *digits)
{
  const guint tens = (guchar) digits[0] - (guint) '0', ones = (guchar) digits[1] - (guint) '0';

  return tens < 10 && ones < 10 ? (int) (tens * 10 + ones) : -1;
}

/* 2024-03-31T14:30:00, perhaps with a Z, is most of what is ever read. */
static gboolean
read_usual_time (TgText text, TgParsedTime *parsed)
{
  const char *at = text.data;
  int century, year, hour, minute, second;
  TgDate date;

  if ((text.length != 19 && (text.length != 20 || at[19] != 'Z')) || at[4] != '-' || at[7] != '-'
      || (at[10] != 'T' && at[10] != ' ') || at[13] != ':' || at[16] != ':')
    return FALSE;
  century = read_pair (at);
  year = read_pair (at + 2);
  date = (TgDate){ century * 100 + year, read_pair (at + 5), read_pair (at + 8) };
  hour = read_pair (at + 11);
  minute = read_pair (at + 14);
  second = read_pair (at + 17);
  if ((century | year | hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59
      || !is_real (date))
    return FALSE;
  parsed->time = tg_day_from_date (date) * G_TIME_SPAN_DAY
                 + (hour * 3600 + minute * 60 + second) * G_TIME_SPAN_SECOND;
  parsed->has_clock = TRUE;
  parsed->has_zone = text.length == 20;
  return TRUE;
}

TgTimeStatus
tg_time_parse (TgText text, TgDateOrder order, TgParsedTime *parsed)
{
  const TgText trimmed = tg_text_trim (text);
  TgDate date = { 0 };
  TgTimeStatus status;
  Scanner scanner;

  *parsed = (TgParsedTime){ 0 };
  if (trimmed.length == 0)
    return TG_TIME_UNREADABLE;

  scanner = (Scanner){ trimmed.data, trimmed.data + trimmed.length };
  if (read_usual_time (trimmed, parsed) || read_count (scanner, parsed))
    return TG_TIME_READ;

  skip_weekday (&scanner);
  status = take_date (&scanner, order, &date, &parsed->proves);
  if (status != TG_TIME_UNREADABLE && is_real (date))
    {
      parsed->time = tg_day_from_date (date) * G_TIME_SPAN_DAY;
      if (take_clock_and_zone (&scanner, parsed))
        return status;
    }
  return TG_TIME_UNREADABLE;
}

gboolean
tg_time_parse_bound (const char *text, gboolean is_end, TgTime *time, GError **error)
{
  TgParsedTime parsed;

  if (tg_time_parse (tg_text (text), TG_DATE_ORDER_UNKNOWN, &parsed) != TG_TIME_READ)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("“%s” is not a clear date or time. Write it as 2024-03-31 or "
                       "2024-03-31T14:30:00Z."),
                    text);

  *time = parsed.time + (is_end && !parsed.has_clock ? G_TIME_SPAN_DAY - 1 : 0);
  return TRUE;
}
