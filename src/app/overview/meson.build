app_sources += files(
  'tg-drill.c',
  'tg-overview-page.c',
  'tg-tally.c',
)
