app_sources += files(
  'tg-coverage-view.c',
  'tg-finding-detail.c',
  'tg-finding-list.c',
  'tg-finding-row.c',
  'tg-findings-page.c',
  'tg-group-list.c',
  'tg-queue-listing.c',
  'tg-queue-pane.c',
)
