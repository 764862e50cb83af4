/* Writes a cell's number by its format. */
#include "import/binary/tg-xlsx-format.h"

#include "core/tg-time.h"
#include "import/binary/tg-sas-value.h"

#include <math.h>

/* A spreadsheet shows no more, and what lies beyond is the noise of binary fractions. */
#define SIGNIFICANT_DIGITS 15

#define SECONDS_PER_DAY 86400
#define SERIAL_OF_1970 25569
#define SERIAL_OF_1904 1462
#define SERIAL_OF_10000 2958466

/* 29 February 1900, which spreadsheets count though it never was. */
#define SERIAL_OF_NO_DAY 60

static void
append_pattern (const char *pattern, TgText digits, GString *out)
{
  const gssize start = (gssize) out->len;
  const gsize first =
      strcspn (pattern, (const char[]){ TG_XLSX_DIGIT_OR_ZERO, TG_XLSX_DIGIT_OR_NOTHING, '\0' });

  for (gsize i = strlen (pattern); i-- > 0;)
    if (pattern[i] != TG_XLSX_DIGIT_OR_ZERO && pattern[i] != TG_XLSX_DIGIT_OR_NOTHING)
      g_string_insert_c (out, start, pattern[i]);
    else if (digits.length > 0)
      {
        const gsize n_taken = i == first ? digits.length : 1;

        digits.length -= n_taken;
        g_string_insert_len (out, start, digits.data + digits.length, (gssize) n_taken);
      }
    else if (pattern[i] == TG_XLSX_DIGIT_OR_ZERO)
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
append_number (const TgXlsxSection *self, TgText stored, double number, GString *out)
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
append_moment (const TgXlsxSection *self, TgText stored, double days, gboolean is_1904,
               GString *out)
{
  const GTimeSpan span = days >= 0 && days < SERIAL_OF_10000 ? round_days (stored, days) : -1;
  gint64 serial = span / G_TIME_SPAN_DAY;

  if (self->is_signed && days < 0 && days > -SERIAL_OF_10000)
    {
      tg_append_clock (out, -round_days (stored, -days));
      return TRUE;
    }
  if (span < 0)
    return FALSE;
  if (self->is_elapsed
      || (serial == 0 && (!self->has_date || self->may_be_time || (!is_1904 && span > 0))))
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

static gboolean
holds (const TgXlsxSection *self, double number)
{
  return self->comparison[0] == '\0'
         || strchr (self->comparison, number < self->bound   ? '<'
                                      : number > self->bound ? '>'
                                                             : '=')
                != NULL;
}

static void
append_by_sections (const TgXlsxSection *sections, guint n_sections, TgText stored,
                    gboolean is_1904, GString *out)
{
  const TgXlsxSection *section = sections;
  char *end = NULL;
  const double number = g_ascii_strtod (stored.data, &end);

  while (section + 1 < sections + n_sections && !holds (section, number))
    section++;
  if (stored.length == 0 || *end != '\0' || !isfinite (number))
    g_string_append_len (out, stored.data, (gssize) stored.length);
  else if (!(section->has_date || section->has_time)
           || !append_moment (section, stored, number, is_1904, out))
    append_number (section, stored, number, out);
}

void
tg_xlsx_format_append (const TgXlsxFormat *self, TgText stored, gboolean is_1904, GString *out)
{
  append_by_sections (self->sections, TG_XLSX_MOST_SECTIONS, stored, is_1904, out);
}

void
tg_xlsx_format_append_identity (const TgXlsxFormat *self, TgText stored, gboolean is_1904,
                                GString *out)
{
  append_by_sections (&self->identity, 1, stored, is_1904, out);
}
