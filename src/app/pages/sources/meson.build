app_sources += files(
  'tg-deliveries-view.c',
  'tg-fitness-view.c',
  'tg-record-view.c',
  'tg-sources-page.c',
)
