/* Scans date, clock and zone in turn; this file has the clock and the zone. The scan knows numbers
 * and English, and what it cannot read is respelled and scanned again. Whatever is left over then
 * makes the text unreadable. */
#include "core/tg-time-parse.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse-private.h"
#include "core/tg-time-spelling.h"
#include "core/tg-zone-names.h"

#define MOST_OFFSET (15 * G_TIME_SPAN_HOUR)

static gboolean
take_half_day (TgScanner *scanner, gint64 *hour)
{
  TgScanner ahead = *scanner;
  const gboolean is_morning =
      tg_scanner_take_word (&ahead, "am") || tg_scanner_take_word (&ahead, "a.m.");

  /* America/Lima is no morning. */
  if ((!is_morning && !tg_scanner_take_word (&ahead, "pm")
       && !tg_scanner_take_word (&ahead, "p.m."))
      || g_ascii_isalpha (tg_scanner_peek (&ahead)))
    return TRUE;
  *scanner = ahead;
  if (*hour > 12)
    return FALSE;
  *hour = *hour % 12 + (is_morning ? 0 : 12);
  return TRUE;
}

static gboolean
take_clock (TgScanner *scanner, GTimeSpan *since_midnight)
{
  TgDigits hour = tg_scanner_take_number (scanner, 2);
  const char separator = tg_scanner_peek (scanner) == '.' ? '.' : ':';
  const gboolean is_separated = tg_scanner_take (scanner, separator);
  const TgDigits minute = tg_scanner_take_number (scanner, 2);
  GTimeSpan seconds = 0;

  if (hour.digits == 0 || minute.digits != 2)
    return FALSE;
  if (is_separated ? tg_scanner_take (scanner, separator)
                   : g_ascii_isdigit (tg_scanner_peek (scanner)))
    {
      const TgDigits second = tg_scanner_take_number (scanner, 2);

      if (second.digits != 2 || second.value > 60)
        return FALSE;
      seconds = second.value * G_TIME_SPAN_SECOND + tg_scanner_take_fraction (scanner, 6);

      /* SQL Server puts a colon before thousandths. */
      if (seconds % G_TIME_SPAN_SECOND == 0 && is_separated && tg_scanner_take (scanner, ':'))
        {
          const TgDigits fraction = tg_scanner_take_number (scanner, 3);

          if (fraction.digits != 3)
            return FALSE;
          seconds += fraction.value * G_TIME_SPAN_MILLISECOND;
          tg_scanner_skip (scanner, "0123456789");
        }
    }

  if (tg_scanner_peek (scanner) != 'Z' && scanner->at < scanner->end)
    {
      tg_scanner_skip_spaces (scanner);
      if (!take_half_day (scanner, &hour.value))
        return FALSE;
      tg_scanner_skip_spaces (scanner);
    }

  *since_midnight = hour.value * G_TIME_SPAN_HOUR + minute.value * G_TIME_SPAN_MINUTE + seconds;
  return minute.value < 60 && (hour.value < 24 || *since_midnight == G_TIME_SPAN_DAY);
}

/* An offset decides, whatever name follows it: "+0200 CEST", "+02:00[Europe/Berlin]",
 * "GMT+0200 (Central European Summer Time)". */
static gboolean
take_offset (TgScanner *scanner, GTimeSpan *offset)
{
  const TgText rest = tg_scanner_get_rest (scanner);
  const gsize length = tg_zone_scan_offset (rest, offset);
  TgScanner name = { scanner->at + length, scanner->end };

  if (length == 0 || ABS (*offset) >= MOST_OFFSET)
    return FALSE;
  tg_scanner_skip_spaces (&name);
  if (name.at < name.end && tg_scanner_peek (&name) != '[' && tg_scanner_peek (&name) != '('
      && !(g_ascii_isdigit (rest.data[length - 1]) && tg_scanner_peek_word (&name).length > 2))
    return FALSE;
  scanner->at = scanner->end;
  return TRUE;
}

/* Leaves what follows the clock, if that is no offset. */
static gboolean
take_clock_and_offset (TgScanner *scanner, TgParsedTime *parsed)
{
  GTimeSpan since_midnight = 0;
  GTimeSpan offset = 0;

  if (scanner->at == scanner->end)
    return TRUE;

  /* A hyphen may lead into a "T", but before digits it starts an offset, not a clock. */
  if (!tg_scanner_take (scanner, 'T') && !tg_scanner_take_word (scanner, "-T"))
    tg_scanner_skip (scanner, "t:, ");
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
      || !tg_date_exists (date))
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
  TgScanner scanner = { text.data, text.data + text.length };
  TgDate date = { 0 };
  TgTimeStatus status;

  *parsed = (TgParsedTime){ 0 };
  *rest = tg_text (NULL);
  status = tg_time_take_date (&scanner, order, &date, parsed);
  if (status == TG_TIME_UNREADABLE || !tg_date_exists (date))
    return TG_TIME_UNREADABLE;
  parsed->time = tg_day_from_date (date) * G_TIME_SPAN_DAY;
  if (!take_clock_and_offset (&scanner, parsed))
    return TG_TIME_UNREADABLE;
  *rest = tg_scanner_get_rest (&scanner);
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

/* Whether @rest looks like "PST" or "Europe/Berlin", and so needs no search for words of other
 * languages. */
static gboolean
is_plainly_zone (TgText rest)
{
  const TgScanner scanner = { rest.data, rest.data + rest.length };
  const TgText word = tg_scanner_peek_word (&scanner);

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
  TgText rest;

  *parsed = (TgParsedTime){ 0 };
  if (trimmed.length == 0)
    return TG_TIME_UNREADABLE;

  if (read_usual_time (trimmed, parsed) || tg_time_read_count (trimmed, parsed))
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
