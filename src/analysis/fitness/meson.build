library_sources += files(
  'tg-fitness.c',
  'tg-unjoined.c',
)
