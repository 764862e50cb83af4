/* The date of a time, and which orders of day, month and year it allows. */
#include "core/tg-calendar-names.h"
#include "core/tg-time-parse-private.h"
#include "core/tg-time-spelling.h"

static int
take_month (TgScanner *scanner)
{
  const TgText word = tg_scanner_peek_word (scanner);
  const int month = word.length > 0 ? tg_calendar_find_english_month (word) : 0;

  scanner->at += month != 0 ? word.length : 0;
  return month;
}

static void
skip_weekday (TgScanner *scanner)
{
  const TgText word = tg_scanner_peek_word (scanner);

  if (word.length == 0 || !tg_calendar_is_english_weekday (word))
    return;
  scanner->at += word.length;
  tg_scanner_skip (scanner, "., ");
}

/* 0 for anything but two digits or four. */
static int
get_year (TgDigits year)
{
  return year.digits == 2   ? tg_time_widen_year ((int) year.value)
         : year.digits == 4 ? (int) year.value
                            : 0;
}

static gboolean
take_date_separator (TgScanner *scanner)
{
  return tg_scanner_take (scanner, '-') || tg_scanner_take (scanner, '/')
         || tg_scanner_take (scanner, '.') || tg_scanner_take (scanner, ' ');
}

TgDateOrder
tg_date_orders_prove (guint orders)
{
  return orders == 1U << TG_DATE_ORDER_DMY   ? TG_DATE_ORDER_DMY
         : orders == 1U << TG_DATE_ORDER_MDY ? TG_DATE_ORDER_MDY
                                             : TG_DATE_ORDER_UNKNOWN;
}

static TgDate
arrange (const TgDigits numbers[3], TgDateOrder order)
{
  const TgDigits day = numbers[order == TG_DATE_ORDER_DMY ? 0 : order == TG_DATE_ORDER_MDY ? 1 : 2];

  return (TgDate){ get_year (numbers[order == TG_DATE_ORDER_YMD ? 0 : 2]),
                   (int) numbers[order == TG_DATE_ORDER_MDY ? 0 : 1].value,
                   day.digits <= 2 ? (int) day.value : 0 };
}

/* A slip in one date must not prove an order, so 24/02/30 and 24/03/45 still allow year first. */
static TgTimeStatus
resolve_order (const TgDigits numbers[3], TgDateOrder order, TgDate *date, TgParsedTime *parsed)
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
      if (!tg_date_exists (*date))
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

static TgTimeStatus
take_date (TgScanner *scanner, TgDateOrder order, TgDate *date, TgParsedTime *parsed)
{
  const TgDigits first = tg_scanner_take_number (scanner, 8);
  gboolean is_separated;
  TgDigits second, last;

  if (first.digits == 8)
    {
      *date = (TgDate){ (int) first.value / 10000, (int) first.value / 100 % 100,
                        (int) first.value % 100 };
      return TG_TIME_READ;
    }

  is_separated = first.digits > 0 && take_date_separator (scanner);
  tg_scanner_skip (scanner, " ");
  date->month = take_month (scanner);
  second = date->month == 0 && is_separated ? tg_scanner_take_number (scanner, 2) : (TgDigits){ 0 };
  if (date->month == 0 && (second.digits == 0 || !take_date_separator (scanner)))
    return TG_TIME_UNREADABLE;
  tg_scanner_skip (scanner, date->month != 0 ? "-/., " : " ");

  if (first.digits == 4)
    {
      date->year = (int) first.value;
      date->month += (int) second.value;
      date->day = (int) tg_scanner_take_number (scanner, 2).value;
      return TG_TIME_READ;
    }
  if (first.digits > 2)
    return TG_TIME_UNREADABLE;

  date->day = (int) (first.digits > 0 ? first : tg_scanner_take_number (scanner, 2)).value;
  if (first.digits == 0 && g_ascii_isdigit (tg_scanner_peek (scanner)))
    return TG_TIME_UNREADABLE; /* "Mar 2024" names no day. */
  tg_scanner_skip (scanner, "-/, ");
  last = tg_scanner_take_number (scanner, 4);
  if (date->month == 0)
    return resolve_order ((const TgDigits[]){ first, second, last }, order, date, parsed);
  date->year = get_year (last);
  if (order == TG_DATE_ORDER_YMD && is_separated && first.digits == 2 && last.digits <= 2)
    *date = (TgDate){ get_year (first), date->month, (int) last.value };
  return TG_TIME_READ;
}

TgTimeStatus
tg_time_take_date (TgScanner *scanner, TgDateOrder order, TgDate *date, TgParsedTime *parsed)
{
  skip_weekday (scanner);
  return take_date (scanner, order, date, parsed);
}
