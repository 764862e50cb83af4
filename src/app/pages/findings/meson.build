app_sources += files(
  'tg-coverage-view.c',
  'tg-episode-detail.c',
  'tg-finding-detail.c',
  'tg-finding-events.c',
  'tg-finding-list.c',
  'tg-finding-pattern.c',
  'tg-findings-page.c',
  'tg-queue-listing.c',
  'tg-queue-pane.c',
  'tg-queue-place.c',
)
