library_deps += dependency('xlsxwriter')

library_sources += files(
  'tg-database.c',
  'tg-export-table.c',
  'tg-listing.c',
  'tg-workbook.c',
)
