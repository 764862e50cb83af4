/* An IBM float is a sign, a power of 16 biased by 64, and a fraction of up to 56 bits. */
#include "import/binary/tg-sas-value.h"

#include "core/tg-time.h"

#include <float.h>
#include <math.h>

#define SECONDS_PER_DAY 86400
#define DAYS_FROM_1960_TO_1970 3653

/* The years 1582 to 9999. Outside them, a date is left as its number. */
#define FIRST_DAY (-138061)
#define LAST_DAY 2936549

/* No time of day or duration in a study comes near it, and no datetime is so early in 1960. */
#define LONGEST_TIME (366.0 * SECONDS_PER_DAY)

typedef struct
{
  TgSasKind kind;
  const char *pattern;
} Family;

/* From SAS's references of formats and of national language support. EURDFDD has its like for each
 * language, such as DEUDFDD. The first that fits counts. */
static const Family families[] = {
  { TG_SAS_UTC_DATETIME, "([BE]|IS)8601DZ|[BE]8601DX" },
  { TG_SAS_DATETIME, "DATETIME|DATEAMPM|MDYAMPM|TWMDY|DT(DATE|MONYY|WEEKV|WKDATX|YEAR|YYQC)|"
                     "([BE]|IS)8601D[NT]|NLDATM.*|[A-Z]{3}DFDT|JDATEYTW?|JNENGOTW?" },
  { TG_SAS_DATE, "DATE|DAY|DOWNAME|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|([BE]|IS)8601DA|"
                 "JUL(IAN|DAY|DATE)|PDJUL[GI]|MON(NAME|TH|YY)|QTRR?|YEAR|YYMON|YYQZ|XYYMMDD|"
                 "WEEKDA(TE|TX|Y)|(YY)?WEEK[UVW]|WORDDAT[EX]|NLDATE.*|"
                 "[A-Z]{3}DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)|H(EB)?DATE|MINGUO|J?NENGOW?|"
                 "JDATE(MDW?|MNW|MON|QRW|QTR|SEM|SMW|WK|YDW|YM[DW]?)" },
  { TG_SAS_TIME, "TIME|HHMM|HOUR|MMSS|([BE]|IS)8601(T[MZ]|LZ)|JTIME(H|HM|HMS|HW|MW|SW)" },
  { TG_SAS_TIME_OR_DATETIME, "TOD|TIMEAMPM|NLTIM(E|AP)|[BE]8601TX" },
  { TG_SAS_DATETIME, "[BE]8601LX" },
  { TG_SAS_NUMBER, NULL },
};

/* Those that the first release knew. Ids depend on this list, so it never changes. */
static const Family identity_families[] = {
  { TG_SAS_DATETIME, "DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|[BE]8601(D[NTXZ]|"
                     "LX)|IS8601D[NTZ]|NLDATM.*|EURDFDT" },
  { TG_SAS_DATE, "DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|([BE]|IS)8601DA|JULIAN|"
                 "MONYY|YYMON|WEEKDAT[EX]|WORDDAT[EX]|NLDATE.*|EURDF(DD|DE|MY|WDX|WKX)" },
  { TG_SAS_TIME, "TIME|TIMEAMPM|HHMM|MMSS|([BE]|IS)8601(T[MZ]|LZ)|NLTIM(E|AP)" },
  { TG_SAS_NUMBER, NULL },
};

static TgSasKind
find_kind (const Family *family, const char *name)
{
  for (; family->pattern != NULL; family++)
    {
      g_autofree char *whole = g_strdup_printf ("^(%s)$", family->pattern);

      if (g_regex_match_simple (whole, name, G_REGEX_CASELESS, 0))
        break;
    }
  return family->kind;
}

TgSasType
tg_sas_type_for_format (const char *format)
{
  gsize length = format != NULL ? strlen (format) : 0;
  g_autofree char *name = NULL;

  while (length > 0 && strchr ("0123456789. ", format[length - 1]) != NULL)
    length--;
  if (length == 0)
    return (TgSasType){ TG_SAS_NUMBER, TG_SAS_NUMBER };
  name = g_utf8_make_valid (format, (gssize) length);
  return (TgSasType){ find_kind (families, name), find_kind (identity_families, name) };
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
  const gint64 seconds = ABS (span) / G_TIME_SPAN_SECOND;

  if (span < 0)
    g_string_append_c (out, '-');
  g_string_append_printf (out, "%02d:%02d:%02d", (int) (seconds / 3600), (int) (seconds / 60 % 60),
                          (int) (seconds % 60));
  if (span % G_TIME_SPAN_SECOND == 0)
    return;
  g_string_append_printf (out, ".%06d", (int) (ABS (span) % G_TIME_SPAN_SECOND));
  while (out->str[out->len - 1] == '0')
    g_string_truncate (out, out->len - 1);
}

void
tg_sas_append_number (GString *out, double number, TgSasKind kind)
{
  const double days = kind == TG_SAS_DATE ? number : number / SECONDS_PER_DAY;

  if (kind == TG_SAS_NUMBER || !(days >= FIRST_DAY && days <= LAST_DAY))
    append_number (out, number);
  else if (kind == TG_SAS_DATE)
    tg_day_append (out, (TgDay) floor (days) - DAYS_FROM_1960_TO_1970);
  else if (kind == TG_SAS_TIME || (kind == TG_SAS_TIME_OR_DATETIME && fabs (number) < LONGEST_TIME))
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
      if (kind == TG_SAS_UTC_DATETIME)
        g_string_append_c (out, 'Z');
    }
}

/* SAS cuts a number short without rounding, so it stands for all from itself to its next step. */
static double
find_shortest (double number, double step)
{
  const double least = fabs (number);

  for (int digits = 1; digits <= DBL_DIG && least > 0 && step > 0 && step < 1; digits++)
    for (int half = 0; half < 2; half++)
      {
        char format[16], text[G_ASCII_DTOSTR_BUF_SIZE];
        double rounded = 0;

        g_snprintf (format, sizeof format, "%%.%dg", digits);
        rounded = g_ascii_strtod (
            g_ascii_formatd (text, sizeof text, format, least + half * step / 2), NULL);
        if (rounded >= least && rounded < least + step)
          return copysign (rounded, number);
      }
  return number;
}

void
tg_sas_set_number (TgRowBuffer *row, guint index, double number, double step, TgSasType type)
{
  const double shortest = type.kind == TG_SAS_NUMBER ? find_shortest (number, step) : number;
  const gboolean was_number = type.identity_kind == TG_SAS_TIME && number < 0;

  if (shortest != number || type.kind != type.identity_kind || was_number)
    {
      tg_sas_append_number (row->text, number, was_number ? TG_SAS_NUMBER : type.identity_kind);
      tg_row_buffer_set_identity (row, index);
    }
  tg_sas_append_number (row->text, shortest, type.kind);
  tg_row_buffer_set_cell (row, index);
}

void
tg_sas_set_ibm (TgRowBuffer *row, guint index, const guint8 *bytes, gsize length, TgSasType type)
{
  const int exponent = 4 * ((bytes[0] & 0x7F) - 64);
  guint64 fraction = 0;
  double magnitude = 0;

  for (gsize i = 1; i < 8; i++)
    fraction = fraction << 8 | (i < length ? bytes[i] : 0);
  if (fraction == 0 && bytes[0] == '.')
    return;
  if (fraction == 0 && (bytes[0] == '_' || g_ascii_isupper (bytes[0])))
    {
      g_string_append_printf (row->text, ".%c", bytes[0]);
      tg_row_buffer_set_cell (row, index);
      return;
    }
  magnitude = ldexp ((double) fraction, exponent - 56);
  tg_sas_set_number (row, index, (bytes[0] & 0x80) != 0 && fraction != 0 ? -magnitude : magnitude,
                     length < 8 ? ldexp (1, exponent - 8 * ((int) length - 1)) : 0, type);
}

void
tg_sas_set_created (TgSink *sink, TgTime wall_time)
{
  g_autofree char *text = tg_time_to_string (wall_time);

  text[strcspn (text, "Z")] = '\0';
  tg_source_set_property (tg_sink_get_source (sink), "created", text);
}
