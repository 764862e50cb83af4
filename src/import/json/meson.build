library_sources += files(
  'tg-json-list.c',
)
