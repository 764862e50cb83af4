library_deps += dependency('libarchive', version: '>= 3.6')

library_sources += files(
  'tg-table-csv.c',
  'tg-table-json.c',
  'tg-table-pick.c',
  'tg-table-sqlite.c',
  'tg-table-terminal.c',
  'tg-table-widths.c',
  'tg-table-write.c',
  'tg-table-xlsx.c',
  'tg-table.c',
  'tg-workbook-parts.c',
  'tg-workbook.c',
  'tg-zip-stream.c',
)
