app_sources += files(
  'tg-about.c',
  'tg-entry-dialog.c',
  'tg-preferences.c',
  'tg-rejoin-question.c',
  'tg-selftest-dialog.c',
  'tg-sign-dialog.c',
  'tg-sign-off-contents.c',
)

subdir('accounts')
subdir('import')
subdir('manual')
