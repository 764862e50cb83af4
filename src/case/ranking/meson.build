library_sources += files(
  'tg-acts.c',
  'tg-ranking.c',
)
