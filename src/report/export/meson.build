library_sources += files(
  'tg-case-database.c',
  'tg-case-tables.c',
  'tg-column-meaning.c',
  'tg-export.c',
  'tg-findings-table.c',
  'tg-odm-export.c',
  'tg-odm-metadata.c',
  'tg-output-file.c',
  'tg-own-trail-listing.c',
  'tg-scores-table.c',
  'tg-xml-writer.c',
)
