library_sources += files(
  'tg-readers.c',
)
