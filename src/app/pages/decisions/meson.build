app_sources += files(
  'tg-close-out-view.c',
  'tg-conflicts-view.c',
  'tg-decisions-page.c',
  'tg-finding-links.c',
  'tg-handover-actions.c',
  'tg-log-view.c',
  'tg-sign-off-view.c',
)
