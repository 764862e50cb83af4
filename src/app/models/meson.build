app_sources += files(
  'tg-array-model.c',
  'tg-checking.c',
  'tg-opening.c',
  'tg-recent.c',
  'tg-saved-views-model.c',
  'tg-scope.c',
  'tg-session-cells.c',
  'tg-session-places.c',
  'tg-session.c',
  'tg-settings.c',
  'tg-signing-job.c',
  'tg-work.c',
)
