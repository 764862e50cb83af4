/* Times that are written as one number. */
#include "core/tg-time-parse-private.h"

/* Bare numbers are times only where they fall between about 1973 and 2100. */
#define FIRST_EPOCH_SECOND G_GINT64_CONSTANT (100000000)
#define LAST_EPOCH_SECOND G_GINT64_CONSTANT (4102444800)
/* 1980, which keeps clear of twelve digits such as 202403011030. */
#define FIRST_EPOCH_MILLISECOND G_GINT64_CONSTANT (315532800000)
#define FIRST_SERIAL_DAY 26665
#define LAST_SERIAL_DAY 73050
#define SERIAL_DAY_OF_1970 25569

static gboolean
read_bare_count (TgScanner scanner, TgParsedTime *parsed)
{
  const gint64 whole = tg_scanner_take_number (&scanner, 14).value;
  const gboolean has_fraction = scanner.at < scanner.end;
  const gint64 billionths = tg_scanner_take_fraction (&scanner, 9);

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
read_wrapped_count (TgScanner scanner, TgParsedTime *parsed)
{
  TgDigits count;

  if (!tg_scanner_take_word (&scanner, "/Date("))
    return FALSE;
  count = tg_scanner_take_number (&scanner, 13);
  tg_scanner_skip (&scanner, "+-0123456789");
  parsed->time = count.value * G_TIME_SPAN_MILLISECOND;
  parsed->has_clock = parsed->has_zone = TRUE;
  return count.digits > 0 && tg_scanner_take_word (&scanner, ")/") && scanner.at == scanner.end;
}

gboolean
tg_time_read_count (TgText text, TgParsedTime *parsed)
{
  const TgScanner scanner = { text.data, text.data + text.length };

  return read_bare_count (scanner, parsed) || read_wrapped_count (scanner, parsed);
}
