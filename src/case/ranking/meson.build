library_sources += files(
  'tg-high-episodes.c',
  'tg-ranking.c',
)
