/* Walks the records of a binary workbook (BIFF8). Reading past the end of one gives zeros and marks
 * the walk as damaged, so a caller need only look once for each record. */
#pragma once

#include <glib.h>

typedef enum
{
  TG_XLS_FORMULA = 0x0006,
  TG_XLS_EOF = 0x000A,
  TG_XLS_DATE_1904 = 0x0022,
  TG_XLS_FILE_PASS = 0x002F,
  TG_XLS_CONTINUE = 0x003C,
  TG_XLS_COL_INFO = 0x007D,
  TG_XLS_BOUND_SHEET = 0x0085,
  TG_XLS_MUL_RK = 0x00BD,
  TG_XLS_RICH_STRING = 0x00D6,
  TG_XLS_XF = 0x00E0,
  TG_XLS_MERGE_CELLS = 0x00E5,
  TG_XLS_SST = 0x00FC,
  TG_XLS_LABEL_SST = 0x00FD,
  TG_XLS_NUMBER = 0x0203,
  TG_XLS_LABEL = 0x0204,
  TG_XLS_BOOL_ERR = 0x0205,
  TG_XLS_STRING = 0x0207,
  TG_XLS_ROW = 0x0208,
  TG_XLS_RK = 0x027E,
  TG_XLS_FORMAT = 0x041E,
  TG_XLS_BOF = 0x0809,
} TgXlsKind;

typedef struct
{
  const guint8 *data;
  gsize size;
  guint kind;    /* Of the present record. */
  gsize at, end; /* The part of it that is not yet read. */
  gboolean is_damaged;
} TgXlsRecords;

/* Before the record at @offset of @stream, which is borrowed. */
TgXlsRecords tg_xls_records_start (GBytes *stream, gsize offset);

/* Every part of a workbook has a last record, so the stream's end is damage too. */
gboolean tg_xls_records_next (TgXlsRecords *self);

/* A number of up to 8 bytes. */
guint64 tg_xls_records_read (TgXlsRecords *self, guint n_bytes);

/* Appends, as UTF-8, a string whose length takes @n_length_bytes. It may run on into more records.
 */
void tg_xls_records_read_string (TgXlsRecords *self, guint n_length_bytes, GString *out);
