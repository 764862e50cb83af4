library_sources += files(
  'tg-dataset-json-reader.c',
  'tg-json-list.c',
  'tg-json-reader.c',
  'tg-json-text.c',
)
