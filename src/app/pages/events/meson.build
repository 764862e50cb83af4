app_sources += files(
  'tg-event-detail.c',
  'tg-events-page.c',
)
