library_sources += files(
  'tg-case-database.c',
  'tg-export.c',
  'tg-odm-export.c',
  'tg-odm-implied.c',
  'tg-odm-metadata.c',
  'tg-output-file.c',
  'tg-xml-writer.c',
)
