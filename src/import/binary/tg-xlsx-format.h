/* Writes a spreadsheet's numbers as text. A format may add zeros, but never hides digits or the
 * time of day, since what is hidden may be what was changed. */
#pragma once

#include "core/tg-text.h"

typedef struct
{
  gboolean has_date;
  gboolean has_time;
  gboolean is_elapsed; /* [h]:mm counts on past a day. */
  gboolean is_percent;
  guint n_digits; /* At least, before the point. */
  guint n_decimals;
  char *pattern; /* For whole numbers set among text, as in 00-000. May be NULL. */
} TgXlsxFormat;

void tg_xlsx_format_init (TgXlsxFormat *self, const char *code);
void tg_xlsx_format_clear (TgXlsxFormat *self);

/* The code that an id stands for without being declared. */
const char *tg_xlsx_format_get_built_in (guint id);

/* @stored is a cell's value, followed by a NUL. Dates and times are written in ISO 8601. */
void tg_xlsx_format_append (const TgXlsxFormat *self, TgText stored, gboolean is_1904,
                            GString *out);
