app_sources += files(
  'tg-cautions.c',
  'tg-overview-page.c',
  'tg-priorities.c',
  'tg-ranking-view.c',
  'tg-tiles.c',
)
