library_sources += files(
  'tg-case-reading.c',
  'tg-not-held.c',
)
