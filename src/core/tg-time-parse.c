/* A scanner over date, clock and zone in turn. It knows numbers and English; what it cannot read is
 * respelled and scanned again. Whatever is left over then makes the text unreadable. */
#include "core/tg-time-parse.h"

#include "core/tg-calendar-names.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-time-spelling.h"
#include "core/tg-zone-names.h"

/* Bare numbers are times only where they fall between about 1973 and 2100. */
#define FIRST_EPOCH_SECOND G_GINT64_CONSTANT (100000000)
#define LAST_EPOCH_SECOND G_GINT64_CONSTANT (4102444800)
/* 1980, which keeps clear of twelve digits such as 202403011030. */
#define FIRST_EPOCH_MILLISECOND G_GINT64_CONSTANT (315532800000)
#define FIRST_SERIAL_DAY 26665
#define LAST_SERIAL_DAY 73050
#define SERIAL_DAY_OF_1970 25569

#define MOST_OFFSET (15 * G_TIME_SPAN_HOUR)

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
  Scanner ahead = *scanner;

  while (g_ascii_isalpha (peek (&ahead)))
    ahead.at++;
  return (TgText){ scanner->at, (gsize) (ahead.at - scanner->at) };
}

static int
take_month (Scanner *scanner)
{
  const TgText word = peek_word (scanner);
  const int month = word.length > 0 ? tg_calendar_find_english_month (word) : 0;

  scanner->at += month != 0 ? word.length : 0;
  return month;
}

static void
skip_weekday (Scanner *scanner)
{
  const TgText word = peek_word (scanner);

  if (word.length == 0 || !tg_calendar_is_english_weekday (word))
    return;
  scanner->at += word.length;
  skip (scanner, "., ");
}

/* 0 for anything but two digits or four. */
static int
get_year (Number year)
{
  return year.digits == 2   ? tg_time_widen_year ((int) year.value)
         : year.digits == 4 ? (int) year.value
                            : 0;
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

TgDateOrder
tg_date_orders_prove (guint orders)
{
  return orders == 1U << TG_DATE_ORDER_DMY   ? TG_DATE_ORDER_DMY
         : orders == 1U << TG_DATE_ORDER_MDY ? TG_DATE_ORDER_MDY
                                             : TG_DATE_ORDER_UNKNOWN;
}

static TgDate
arrange (const Number numbers[3], TgDateOrder order)
{
  const Number day = numbers[order == TG_DATE_ORDER_DMY ? 0 : order == TG_DATE_ORDER_MDY ? 1 : 2];

  return (TgDate){ get_year (numbers[order == TG_DATE_ORDER_YMD ? 0 : 2]),
                   (int) numbers[order == TG_DATE_ORDER_MDY ? 0 : 1].value,
                   day.digits <= 2 ? (int) day.value : 0 };
}

/* A slip in one date must not prove an order, so 24/02/30 and 24/03/45 still allow year first. */
static TgTimeStatus
resolve_order (const Number numbers[3], TgDateOrder order, TgDate *date, TgParsedTime *parsed)
{
  gboolean differs = FALSE;

  *date = (TgDate){ 0 };
  for (TgDateOrder each = TG_DATE_ORDER_DMY; each <= TG_DATE_ORDER_YMD; each++)
    {
      const TgDate read = arrange (numbers, each);

      if (read.year == 0 || read.month < 1 || read.month > 12 || read.day < 1 || read.day > 31)
        continue;
      differs |= parsed->orders != 0 && memcmp (date, &read, sizeof read) != 0;
      parsed->orders |= 1U << each;
      if (!is_real (*date))
        *date = read;
    }
  if (parsed->orders != 0 && numbers[0].digits == 2 && numbers[1].value <= 12
      && numbers[2].digits == 2)
    parsed->orders |= 1U << TG_DATE_ORDER_YMD;
  parsed->proves = tg_date_orders_prove (parsed->orders);
  if (order != TG_DATE_ORDER_UNKNOWN && (order != TG_DATE_ORDER_YMD || numbers[2].digits <= 2))
    *date = arrange (numbers, order);
  else if (differs || parsed->orders == 1U << TG_DATE_ORDER_YMD)
    return TG_TIME_AMBIGUOUS;
  return TG_TIME_READ;
}

/* The caller checks that the date exists. */
static TgTimeStatus
take_date (Scanner *scanner, TgDateOrder order, TgDate *date, TgParsedTime *parsed)
{
  const Number first = take_number (scanner, 8);
  gboolean is_separated;
  Number second, last;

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
  last = take_number (scanner, 4);
  if (date->month == 0)
    return resolve_order ((const Number[]){ first, second, last }, order, date, parsed);
  date->year = get_year (last);
  if (order == TG_DATE_ORDER_YMD && is_separated && first.digits == 2 && last.digits <= 2)
    *date = (TgDate){ get_year (first), date->month, (int) last.value };
  return TG_TIME_READ;
}

static gboolean
take_half_day (Scanner *scanner, gint64 *hour)
{
  Scanner ahead = *scanner;
  const gboolean is_morning = take_word (&ahead, "am") || take_word (&ahead, "a.m.");

  /* America/Lima is no morning. */
  if ((!is_morning && !take_word (&ahead, "pm") && !take_word (&ahead, "p.m."))
      || g_ascii_isalpha (peek (&ahead)))
    return TRUE;
  *scanner = ahead;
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

      /* SQL Server puts a colon before thousandths. */
      if (seconds % G_TIME_SPAN_SECOND == 0 && is_separated && take (scanner, ':'))
        {
          const Number fraction = take_number (scanner, 3);

          if (fraction.digits != 3)
            return FALSE;
          seconds += fraction.value * G_TIME_SPAN_MILLISECOND;
          skip (scanner, "0123456789");
        }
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

/* An offset decides, whatever name follows it: "+0200 CEST", "+02:00[Europe/Berlin]",
 * "GMT+0200 (Central European Summer Time)". */
static gboolean
take_offset (Scanner *scanner, GTimeSpan *offset)
{
  const TgText rest = { scanner->at, (gsize) (scanner->end - scanner->at) };
  const gsize length = tg_zone_scan_offset (rest, offset);
  Scanner name = { scanner->at + length, scanner->end };

  if (length == 0 || ABS (*offset) >= MOST_OFFSET)
    return FALSE;
  skip_spaces (&name);
  if (name.at < name.end && peek (&name) != '[' && peek (&name) != '('
      && !(g_ascii_isdigit (rest.data[length - 1]) && peek_word (&name).length > 2))
    return FALSE;
  scanner->at = scanner->end;
  return TRUE;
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

/* .NET's "/Date(1720882800000+0200)/" counts from 1970 in UTC, whatever the offset. */
static gboolean
read_wrapped_count (Scanner scanner, TgParsedTime *parsed)
{
  Number count;

  if (!take_word (&scanner, "/Date("))
    return FALSE;
  count = take_number (&scanner, 13);
  skip (&scanner, "+-0123456789");
  parsed->time = count.value * G_TIME_SPAN_MILLISECOND;
  parsed->has_clock = parsed->has_zone = TRUE;
  return count.digits > 0 && take_word (&scanner, ")/") && scanner.at == scanner.end;
}

/* Leaves what follows the clock, if that is no offset. */
static gboolean
take_clock_and_offset (Scanner *scanner, TgParsedTime *parsed)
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
  parsed->has_zone = scanner->at < scanner->end && take_offset (scanner, &offset);
  parsed->time += since_midnight - (parsed->has_zone ? offset : 0);
  return TRUE;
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

/* @rest is what follows the clock and is not understood yet. */
static TgTimeStatus
scan (TgText text, TgDateOrder order, TgParsedTime *parsed, TgText *rest)
{
  Scanner scanner = { text.data, text.data + text.length };
  TgDate date = { 0 };
  TgTimeStatus status;

  *parsed = (TgParsedTime){ 0 };
  *rest = tg_text (NULL);
  skip_weekday (&scanner);
  status = take_date (&scanner, order, &date, parsed);
  if (status == TG_TIME_UNREADABLE || !is_real (date))
    return TG_TIME_UNREADABLE;
  parsed->time = tg_day_from_date (date) * G_TIME_SPAN_DAY;
  if (!take_clock_and_offset (&scanner, parsed))
    return TG_TIME_UNREADABLE;
  *rest = (TgText){ scanner.at, (gsize) (scanner.end - scanner.at) };
  return status;
}

static gboolean
apply_zone (TgText name, const TgZone *given, TgParsedTime *parsed)
{
  const TgZone *zone = NULL;

  if (g_ascii_isdigit (name.data[0]))
    return FALSE;
  if (name.length > 2 && strchr ("([", name.data[0]) != NULL
      && memchr (name.data, name.data[0] == '(' ? ')' : ']', name.length)
             == name.data + name.length - 1)
    name = (TgText){ name.data + 1, name.length - 2 };
  if (name.data[0] != '+' && name.data[0] != '-')
    zone = tg_zone_find (name, given, parsed->time);
  if (zone == NULL)
    {
      const char *end = NULL;

      g_utf8_validate_len (name.data, MIN (name.length, sizeof parsed->unknown_zone - 1), &end);
      memcpy (parsed->unknown_zone, name.data, (gsize) (end - name.data));
      return FALSE;
    }
  parsed->time = tg_zone_to_utc (zone, parsed->time, &parsed->wall_time);
  parsed->has_zone = TRUE;
  return TRUE;
}

/* "PST" and "Europe/Berlin" are, which spares them the search for words of other languages. */
static gboolean
is_plainly_zone (TgText rest)
{
  const Scanner scanner = { rest.data, rest.data + rest.length };
  const TgText word = peek_word (&scanner);

  return word.length > 1 && g_ascii_isupper (word.data[0])
         && (word.length == rest.length ? word.data[word.length - 1] == 'T'
                                        : word.data[word.length] == '/');
}

TgTimeStatus
tg_time_parse_near (TgText text, TgDateOrder order, const TgZone *given, TgParsedTime *parsed)
{
  const TgText trimmed = tg_text_trim (text);
  g_autofree char *plain = NULL;
  TgTimeStatus status;
  Scanner scanner;
  TgText rest;

  *parsed = (TgParsedTime){ 0 };
  if (trimmed.length == 0)
    return TG_TIME_UNREADABLE;

  scanner = (Scanner){ trimmed.data, trimmed.data + trimmed.length };
  if (read_usual_time (trimmed, parsed) || read_count (scanner, parsed)
      || read_wrapped_count (scanner, parsed))
    return TG_TIME_READ;

  status = scan (trimmed, order, parsed, &rest);
  if (status == TG_TIME_UNREADABLE || (rest.length > 0 && !is_plainly_zone (rest)))
    plain = tg_time_respell (trimmed, given);
  if (plain != NULL)
    status = scan (tg_text (plain), order, parsed, &rest);
  return rest.length == 0 || apply_zone (rest, given, parsed) ? status : TG_TIME_UNREADABLE;
}

TgTimeStatus
tg_time_parse (TgText text, TgDateOrder order, TgParsedTime *parsed)
{
  return tg_time_parse_near (text, order, NULL, parsed);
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
