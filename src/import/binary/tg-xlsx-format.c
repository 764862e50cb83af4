/* Format codes are those of ECMA-376 part 1, 18.8.30 and 18.8.31. Only the first section counts. */
#include "import/binary/tg-xlsx-format.h"

#include "core/tg-time.h"
#include "import/binary/tg-sas-value.h"

#include <math.h>

/* A spreadsheet shows no more, and what lies beyond is the noise of binary fractions. */
#define SIGNIFICANT_DIGITS 15

#define MAX_CODE_BYTES 255
#define SECONDS_PER_DAY 86400
#define SERIAL_OF_1970 25569
#define SERIAL_OF_1904 1462
#define SERIAL_OF_10000 2958466

/* 29 February 1900, which spreadsheets count though it never was. */
#define SERIAL_OF_NO_DAY 60

/* In a pattern. Neither can be in a code, which is UTF-8. */
#define DIGIT_OR_ZERO '\xFE'
#define DIGIT_OR_NOTHING '\xFF'

static const struct
{
  guint first, last;
  const char *code;
} built_in[] = {
  { 2, 2, "0.00" },   { 4, 4, "0.00" },  { 9, 9, "0%" },    { 10, 10, "0.00%" }, { 14, 17, "d" },
  { 18, 21, "h" },    { 22, 22, "d h" }, { 27, 31, "d" },   { 32, 33, "h" },     { 34, 36, "d" },
  { 39, 40, "0.00" }, { 45, 45, "h" },   { 46, 46, "[h]" }, { 47, 47, "h" },     { 50, 58, "d" },
  { 71, 74, "d" },    { 75, 76, "h" },   { 77, 77, "d h" }, { 78, 78, "h" },     { 79, 79, "[h]" },
  { 80, 80, "h" },    { 81, 81, "d" },
};

const char *
tg_xlsx_format_get_built_in (guint id)
{
  for (gsize i = 0; i < G_N_ELEMENTS (built_in); i++)
    if (id >= built_in[i].first && id <= built_in[i].last)
      return built_in[i].code;
  return "General";
}

/* Splits a code into its @symbols, in lower case, and a @pattern of its digits and literal text. */
static void
split_code (TgXlsxFormat *self, const char *code, GString *symbols, GString *pattern)
{
  for (const char *at = code; *at != '\0' && *at != ';'; at++)
    {
      const char *end = *at == '"' || *at == '[' ? strchr (at + 1, *at == '"' ? '"' : ']') : NULL;

      if (end != NULL && *at == '"')
        g_string_append_len (pattern, at + 1, end - at - 1);
      else if (end != NULL)
        self->is_elapsed |= end > at + 1 && at + 1 + strspn (at + 1, "hHmMsS") == end;
      else if (*at == '\\' && at[1] != '\0')
        g_string_append_c (pattern, *++at);
      else if ((*at == '_' || *at == '*') && at[1] != '\0')
        end = g_utf8_next_char (at + 1) - 1;
      else if (g_ascii_strncasecmp (at, "General", strlen ("General")) == 0)
        end = at + strlen ("General") - 1;
      else
        {
          g_string_append_c (symbols, g_ascii_tolower (*at));
          g_string_append_c (pattern, *at == '0'   ? DIGIT_OR_ZERO
                                      : *at == '#' ? DIGIT_OR_NOTHING
                                                   : *at);
        }
      if (end != NULL)
        at = end;
    }
}

void
tg_xlsx_format_init (TgXlsxFormat *self, const char *code)
{
  g_autoptr (GString) symbols = g_string_new (NULL);
  g_autoptr (GString) pattern = g_string_new (NULL);
  gboolean is_after_point = FALSE;

  *self = (TgXlsxFormat){ 0 };
  if (strlen (code) <= MAX_CODE_BYTES)
    split_code (self, code, symbols, pattern);
  self->has_time = self->is_elapsed || strpbrk (symbols->str, "hs") != NULL;
  self->has_date = strpbrk (symbols->str, "dy") != NULL
                   || (!self->has_time && strchr (symbols->str, 'm') != NULL);
  if (self->has_date || self->has_time || strpbrk (symbols->str, "e?@") != NULL)
    return;

  self->is_percent = strchr (symbols->str, '%') != NULL;
  for (const char *at = symbols->str; *at != '\0'; at++)
    {
      is_after_point |= *at == '.';
      *(is_after_point ? &self->n_decimals : &self->n_digits) += *at == '0';
    }
  if (self->n_digits > 1 && strpbrk (symbols->str, ".,%") == NULL)
    self->pattern = g_strdup (pattern->str);
}

void
tg_xlsx_format_clear (TgXlsxFormat *self)
{
  g_free (self->pattern);
}

static void
append_pattern (const char *pattern, TgText digits, GString *out)
{
  const gssize start = (gssize) out->len;
  const gsize first = strcspn (pattern, (const char[]){ DIGIT_OR_ZERO, DIGIT_OR_NOTHING, '\0' });

  for (gsize i = strlen (pattern); i-- > 0;)
    if (pattern[i] != DIGIT_OR_ZERO && pattern[i] != DIGIT_OR_NOTHING)
      g_string_insert_c (out, start, pattern[i]);
    else if (digits.length > 0)
      {
        const gsize n_taken = i == first ? digits.length : 1;

        digits.length -= n_taken;
        g_string_insert_len (out, start, digits.data + digits.length, (gssize) n_taken);
      }
    else if (pattern[i] == DIGIT_OR_ZERO)
      g_string_insert_c (out, start, '0');
}

static gboolean
is_digits (TgText text)
{
  return text.length > 0 && strspn (text.data, "0123456789") == text.length;
}

/* Without an exponent wherever that is legible. */
static void
write_magnitude (char *text, gsize size, double magnitude)
{
  char format[8];
  gsize length = 0;

  g_ascii_formatd (text, (int) size, "%." G_STRINGIFY (SIGNIFICANT_DIGITS) "G", magnitude);
  if (strchr (text, 'E') == NULL || magnitude < 1e-9 || magnitude >= 1e20)
    return;
  g_snprintf (format, sizeof format, "%%.%df",
              MAX (0, SIGNIFICANT_DIGITS - 1 - (int) floor (log10 (magnitude))));
  length = strlen (g_ascii_formatd (text, (int) size, format, magnitude));
  while (magnitude < 1 && text[length - 1] == '0')
    text[--length] = '\0';
}

static void
append_number (const TgXlsxFormat *self, TgText stored, double number, GString *out)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  TgText text = stored;
  gsize n_whole = 0;

  /* Long identifiers, written by programs, keep every digit. */
  if (self->is_percent || !is_digits (stored))
    {
      write_magnitude (buffer, sizeof buffer, fabs (number) * (self->is_percent ? 100 : 1));
      text = tg_text (buffer);
    }
  if (number < 0)
    g_string_append_c (out, '-');
  if (self->pattern != NULL && is_digits (text))
    {
      append_pattern (self->pattern, text, out);
      return;
    }
  n_whole = strcspn (text.data, ".");
  for (gsize i = n_whole; i < self->n_digits; i++)
    g_string_append_c (out, '0');
  g_string_append_len (out, text.data, (gssize) text.length);
  if (n_whole == text.length && self->n_decimals > 0 && strchr (text.data, 'E') == NULL)
    g_string_append_c (out, '.');
  for (gsize i = text.length - MIN (n_whole + 1, text.length);
       i < self->n_decimals && strchr (text.data, 'E') == NULL; i++)
    g_string_append_c (out, '0');
  if (self->is_percent)
    g_string_append_c (out, '%');
}

/* To the millisecond, or to the second where too few digits were stored to tell them apart. */
static GTimeSpan
round_days (TgText stored, double days)
{
  const char *point = strchr (stored.data, '.');
  const gsize n_decimals = point != NULL ? strspn (point + 1, "0123456789") : 0;
  const double seconds = days * SECONDS_PER_DAY;

  if (fabs (seconds - round (seconds)) <= SECONDS_PER_DAY * pow (10, -(double) n_decimals))
    return llround (seconds) * G_TIME_SPAN_SECOND;
  return llround (seconds * 1000) * G_TIME_SPAN_MILLISECOND;
}

/* FALSE if the number is no date. */
static gboolean
append_moment (const TgXlsxFormat *self, TgText stored, double days, gboolean is_1904, GString *out)
{
  const GTimeSpan span = days >= 0 && days < SERIAL_OF_10000 ? round_days (stored, days) : -1;
  gint64 serial = span / G_TIME_SPAN_DAY;

  if (span < 0)
    return FALSE;
  if (self->is_elapsed || (serial == 0 && (!self->has_date || (!is_1904 && span > 0))))
    {
      tg_append_clock (out, span);
      return TRUE;
    }
  if (!is_1904 && (serial == 0 || serial == SERIAL_OF_NO_DAY))
    return FALSE;
  serial += is_1904 ? SERIAL_OF_1904 : serial < SERIAL_OF_NO_DAY;
  if (serial >= SERIAL_OF_10000)
    return FALSE;
  tg_day_append (out, (TgDay) (serial - SERIAL_OF_1970));
  if (self->has_time || span % G_TIME_SPAN_DAY != 0)
    {
      g_string_append_c (out, 'T');
      tg_append_clock (out, span % G_TIME_SPAN_DAY);
    }
  return TRUE;
}

void
tg_xlsx_format_append (const TgXlsxFormat *self, TgText stored, gboolean is_1904, GString *out)
{
  char *end = NULL;
  const double number = g_ascii_strtod (stored.data, &end);

  if (stored.length == 0 || *end != '\0' || !isfinite (number))
    g_string_append_len (out, stored.data, (gssize) stored.length);
  else if (!(self->has_date || self->has_time)
           || !append_moment (self, stored, number, is_1904, out))
    append_number (self, stored, number, out);
}
