app_sources += files(
  'tg-about.c',
  'tg-entry-dialog.c',
  'tg-preferences.c',
  'tg-rejoin-question.c',
  'tg-selftest-dialog.c',
  'tg-sign-dialog-submit.c',
  'tg-sign-dialog.c',
  'tg-sign-off-contents.c',
  'tg-signing-words.c',
)

subdir('accounts')
subdir('import')
subdir('manual')
