app_sources += files(
  'tg-breadcrumb.c',
  'tg-timeline-page.c',
  'tg-timeline-view.c',
  'tg-view-memory.c',
)
