library_sources += files(
  'tg-block-sums.c',
  'tg-case-reading.c',
  'tg-not-held.c',
)
