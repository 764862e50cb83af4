library_sources += files(
  'tg-output-file.c',
  'tg-workbook.c',
)

library_deps += dependency('xlsxwriter')
