app_sources += files(
  'tg-checking.c',
  'tg-measuring.c',
  'tg-opening.c',
  'tg-recent.c',
  'tg-saved-views-model.c',
  'tg-session.c',
  'tg-settings.c',
  'tg-signing-job.c',
  'tg-work.c',
)
