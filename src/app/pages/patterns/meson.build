app_sources += files(
  'tg-patterns-page.c',
  'tg-signal-records.c',
  'tg-signal-view.c',
)
