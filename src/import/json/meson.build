library_sources += files(
  'tg-dataset-json-reader.c',
  'tg-json-input.c',
  'tg-json-reader.c',
)
