/* Writes a spreadsheet's numbers as text. A format may add zeros, but never hides digits or the
 * time of day, since what is hidden may be what was changed. */
#pragma once

#include "core/tg-text.h"

/* In a pattern. Neither can be in a code, which is UTF-8. */
#define TG_XLSX_DIGIT_OR_ZERO '\xFE'
#define TG_XLSX_DIGIT_OR_NOTHING '\xFF'

/* One of the parts of a code that semicolons separate. */
typedef struct
{
  char comparison[3]; /* With @bound, a condition such as [<100]; or empty. */
  double bound;
  gboolean has_date;
  gboolean has_time;
  gboolean is_elapsed;  /* [h]:mm counts on past a day. */
  gboolean is_signed;   /* It shows a negative time. */
  gboolean may_be_time; /* It is a date in some countries and a time in others. */
  gboolean is_percent;
  guint n_digits; /* At least, before the point. */
  guint n_decimals;
  char *pattern; /* For whole numbers set among text, as in 00-000. May be NULL. */
} TgXlsxSection;

#define TG_XLSX_MOST_SECTIONS 3

typedef struct
{
  TgXlsxSection sections[TG_XLSX_MOST_SECTIONS]; /* Up to the first without a condition. */
  TgXlsxSection identity; /* As the first release took the code, by which events have their ids. */
  gboolean has_own_identity;
} TgXlsxFormat;

void tg_xlsx_format_init (TgXlsxFormat *self, const char *code);

/* By an id that the workbook does not declare. */
void tg_xlsx_format_init_built_in (TgXlsxFormat *self, guint id);
void tg_xlsx_format_clear (TgXlsxFormat *self);

/* @stored is a cell's value, followed by a NUL. Dates and times are written in ISO 8601. */
void tg_xlsx_format_append (const TgXlsxFormat *self, TgText stored, gboolean is_1904,
                            GString *out);

/* The text that stands for the cell in an event's identity, if the format has one of its own. */
void tg_xlsx_format_append_identity (const TgXlsxFormat *self, TgText stored, gboolean is_1904,
                                     GString *out);
