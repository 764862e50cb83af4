# ReadStat ships no pkg-config file.
library_deps += cc.find_library('readstat', has_headers: 'readstat.h')

library_sources += files(
  'tg-compound-file.c',
  'tg-row-buffer.c',
  'tg-sas-text.c',
  'tg-sas-value.c',
  'tg-sas7bdat-pages.c',
  'tg-sas7bdat-reader.c',
  'tg-xls-book.c',
  'tg-xls-records.c',
  'tg-xlsx-book.c',
  'tg-xlsx-format.c',
  'tg-xlsx-number.c',
  'tg-xlsx-part.c',
  'tg-xlsx-reader.c',
  'tg-xlsx-sheet.c',
  'tg-xpt-member.c',
  'tg-xpt-reader.c',
)
