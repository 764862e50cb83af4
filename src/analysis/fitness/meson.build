library_sources += files(
  'tg-fitness.c',
  'tg-key-warnings.c',
  'tg-unjoined.c',
)
