/* An IBM float is a sign, a power of 16 biased by 64, and a fraction of up to 56 bits. */
#include "import/binary/tg-sas-value.h"

#include "core/tg-time.h"

#include <math.h>

#define SECONDS_PER_DAY 86400
#define DAYS_FROM_1960_TO_1970 3653

/* The years 1582 to 9999. Outside them, a date is left as its number. */
#define FIRST_DAY (-138061)
#define LAST_DAY 2936549

/* A datetime may be shown as its date alone, so those formats are tried first. */
static const struct
{
  TgSasKind kind;
  const char *pattern;
} formats[] = {
  { TG_SAS_DATETIME, "^(DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|[BE]8601(D[NTXZ]|"
                     "LX)|IS8601D[NTZ]|NLDATM.*|EURDFDT)$" },
  { TG_SAS_DATE, "^(DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|([BE]|IS)8601DA|JULIAN|"
                 "MONYY|YYMON|WEEKDAT[EX]|WORDDAT[EX]|NLDATE.*|EURDF(DD|DE|MY|WDX|WKX))$" },
  { TG_SAS_TIME, "^(TIME|TIMEAMPM|HHMM|MMSS|([BE]|IS)8601(T[MZ]|LZ)|NLTIM(E|AP))$" },
};

TgSasKind
tg_sas_kind_for_format (const char *format)
{
  gsize length = strlen (format);
  g_autofree char *name = NULL;

  while (length > 0 && strchr ("0123456789. ", format[length - 1]) != NULL)
    length--;
  name = g_utf8_make_valid (format, (gssize) length);
  for (gsize i = 0; length > 0 && i < G_N_ELEMENTS (formats); i++)
    if (g_regex_match_simple (formats[i].pattern, name, G_REGEX_CASELESS, 0))
      return formats[i].kind;
  return TG_SAS_NUMBER;
}

static void
append_number (GString *out, double number)
{
  static const char *const precisions[] = { "%.15g", "%.16g", "%.17g" };
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < G_N_ELEMENTS (precisions); i++)
    if (g_ascii_strtod (g_ascii_formatd (text, sizeof text, precisions[i], number), NULL) == number)
      break;
  g_string_append (out, text);
}

void
tg_append_clock (GString *out, GTimeSpan span)
{
  const gint64 seconds = span / G_TIME_SPAN_SECOND;

  g_string_append_printf (out, "%02d:%02d:%02d", (int) (seconds / 3600), (int) (seconds / 60 % 60),
                          (int) (seconds % 60));
  if (span % G_TIME_SPAN_SECOND == 0)
    return;
  g_string_append_printf (out, ".%06d", (int) (span % G_TIME_SPAN_SECOND));
  while (out->str[out->len - 1] == '0')
    g_string_truncate (out, out->len - 1);
}

void
tg_sas_append_number (GString *out, double number, TgSasKind kind)
{
  const double days = kind == TG_SAS_DATE ? number : number / SECONDS_PER_DAY;

  if (kind == TG_SAS_NUMBER || !(days >= FIRST_DAY && days <= LAST_DAY)
      || (kind == TG_SAS_TIME && number < 0))
    append_number (out, number);
  else if (kind == TG_SAS_DATE)
    tg_day_append (out, (TgDay) floor (days) - DAYS_FROM_1960_TO_1970);
  else if (kind == TG_SAS_TIME)
    tg_append_clock (out, llround (number * G_TIME_SPAN_SECOND));
  else
    {
      const double whole = floor (number);
      const TgTime time = (gint64) whole * G_TIME_SPAN_SECOND
                          + llround ((number - whole) * G_TIME_SPAN_SECOND)
                          - DAYS_FROM_1960_TO_1970 * G_TIME_SPAN_DAY;
      const TgDay day = tg_time_get_day (time);

      tg_day_append (out, day);
      g_string_append_c (out, 'T');
      tg_append_clock (out, time - day * G_TIME_SPAN_DAY);
    }
}

void
tg_sas_append_ibm (GString *out, const guint8 *bytes, gsize length, TgSasKind kind)
{
  guint64 fraction = 0;
  double magnitude = 0;

  for (gsize i = 1; i < 8; i++)
    fraction = fraction << 8 | (i < length ? bytes[i] : 0);
  if (fraction == 0 && bytes[0] == '.')
    return;
  if (fraction == 0 && (bytes[0] == '_' || g_ascii_isupper (bytes[0])))
    {
      g_string_append_printf (out, ".%c", bytes[0]);
      return;
    }
  magnitude = ldexp ((double) fraction, 4 * ((bytes[0] & 0x7F) - 64) - 56);
  tg_sas_append_number (out, (bytes[0] & 0x80) != 0 && fraction != 0 ? -magnitude : magnitude,
                        kind);
}

void
tg_sas_set_created (TgSink *sink, TgTime wall_time)
{
  g_autofree char *text = tg_time_to_string (wall_time);

  text[strcspn (text, "Z")] = '\0';
  tg_source_set_property (tg_sink_get_source (sink), "created", text);
}
