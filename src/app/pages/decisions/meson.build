app_sources += files(
  'tg-decisions-page.c',
  'tg-handover-actions.c',
  'tg-sign-off-view.c',
)
