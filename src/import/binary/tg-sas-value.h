/* Writes SAS numbers as text. Only a variable's format tells a date from any other number. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_SAS_TEXT,
  TG_SAS_NUMBER,
  TG_SAS_DATE,     /* Days since 1960. */
  TG_SAS_DATETIME, /* Seconds since 1960. */
  TG_SAS_TIME,     /* Seconds. */
} TgSasKind;

/* Of a numeric variable. @format is the name without width or decimals. */
TgSasKind tg_sas_kind_for_format (const char *format);

/* Appends an IBM float of 2 to 8 bytes: a number in the fewest digits that keep it exact, a date or
 * time in ISO 8601, a special missing value as ".A", and the plain missing value as nothing. */
void tg_sas_append_ibm (GString *out, const guint8 *bytes, gsize length, TgSasKind kind);
