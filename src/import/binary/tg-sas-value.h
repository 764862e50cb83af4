/* Writes SAS numbers as text. Only a variable's format tells a date from any other number. */
#pragma once

#include "import/binary/tg-row-buffer.h"

typedef enum
{
  TG_SAS_TEXT,
  TG_SAS_NUMBER,
  TG_SAS_DATE,     /* Days since 1960. */
  TG_SAS_DATETIME, /* Seconds since 1960. */
  TG_SAS_UTC_DATETIME,
  TG_SAS_TIME,             /* Seconds, perhaps of a duration. */
  TG_SAS_TIME_OR_DATETIME, /* Its format shows the time of day of either. */
} TgSasKind;

typedef struct
{
  TgSasKind kind;
  TgSasKind identity_kind; /* As the first release took it, by which events have their ids. */
} TgSasType;

/* Of a numeric variable. Any width and decimals in @format, which may be NULL, are ignored. */
TgSasType tg_sas_type_for_format (const char *format);

/* Sets a cell to a date or time in ISO 8601, or to a number in the fewest digits that are stored
 * alike. @step is the value of the last bit of a number that was stored short, and else 0. */
void tg_sas_set_number (TgRowBuffer *row, guint index, double number, double step, TgSasType type);

/* The same for an IBM float of 2 to 8 bytes. A special missing value is ".A", and the plain one
 * leaves the cell null. */
void tg_sas_set_ibm (TgRowBuffer *row, guint index, const guint8 *bytes, gsize length,
                     TgSasType type);

/* Appends a number as TgSasType.kind has it. */
void tg_sas_append_number (GString *out, double number, TgSasKind kind);

/* Dates the source by @wall_time, which SAS records with no zone. */
void tg_sas_set_created (TgSink *sink, TgTime wall_time);

/* "09:30:00", with a fraction only where there is one. The hours may pass 24, or be negative. */
void tg_append_clock (GString *out, GTimeSpan span);
