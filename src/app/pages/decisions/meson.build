app_sources += files(
  'tg-conflicts-view.c',
  'tg-decisions-page.c',
  'tg-handover-actions.c',
  'tg-sign-off-view.c',
)
