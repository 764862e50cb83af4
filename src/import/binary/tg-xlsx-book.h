/* What all sheets of a workbook share: their list, the number formats and the shared strings. */
#pragma once

#include "import/binary/tg-xlsx-format.h"
#include "import/binary/tg-xlsx-part.h"

typedef struct
{
  char *name;
  char *part;
  gboolean is_hidden;
  gsize offset; /* Instead of a part, in a binary workbook's records. */
} TgXlsxTab;

/* In a book's @text. */
typedef struct
{
  guint32 start;
  guint32 length;
} TgXlsxString;

typedef struct
{
  TgXlsxPackage package;
  gboolean is_1904;
  GArray *tabs;    /* TgXlsxTab; worksheets only. */
  GArray *formats; /* TgXlsxFormat, by a cell's style. */
  GArray *strings; /* TgXlsxString */
  GString *text;   /* The shared strings, then the other text of the sheet being read. */
  GBytes *records; /* Of a binary workbook, else NULL. */
} TgXlsxBook;

void tg_xlsx_book_init_empty (TgXlsxBook *self, const TgInput *input, TgSink *sink);

/* @sink may be NULL. Must be cleared even if it fails. */
gboolean tg_xlsx_book_init (TgXlsxBook *self, const TgInput *input, TgSink *sink, GError **error);
void tg_xlsx_book_clear (TgXlsxBook *self);

/* What was appended to the text from @start on. Fails @part if the text has grown too long. */
TgXlsxString tg_xlsx_book_end_string (const TgXlsxBook *self, TgXlsxPart *part, gsize start);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgXlsxBook, tg_xlsx_book_clear)
