/* Writes SAS numbers as text. Only a variable's format tells a date from any other number. */
#pragma once

#include "import/tg-sink.h"

typedef enum
{
  TG_SAS_TEXT,
  TG_SAS_NUMBER,
  TG_SAS_DATE,     /* Days since 1960. */
  TG_SAS_DATETIME, /* Seconds since 1960. */
  TG_SAS_TIME,     /* Seconds. */
} TgSasKind;

/* Of a numeric variable. Any width and decimals in @format are ignored. */
TgSasKind tg_sas_kind_for_format (const char *format);

/* A number in the fewest digits that keep it exact, or a date or time in ISO 8601. */
void tg_sas_append_number (GString *out, double number, TgSasKind kind);

/* The same for an IBM float of 2 to 8 bytes. A special missing value is ".A", and the plain missing
 * value is nothing. */
void tg_sas_append_ibm (GString *out, const guint8 *bytes, gsize length, TgSasKind kind);

/* Dates the source by @wall_time, which SAS records with no zone. */
void tg_sas_set_created (TgSink *sink, TgTime wall_time);

/* "09:30:00", with a fraction only where there is one. The hours may pass 24. */
void tg_append_clock (GString *out, GTimeSpan span);
