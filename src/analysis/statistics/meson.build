library_sources += files(
  'tg-many-tests.c',
  'tg-peers.c',
  'tg-statistics.c',
)
