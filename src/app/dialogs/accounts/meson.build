app_sources += files(
  'tg-account-dialogs.c',
  'tg-accounts-window.c',
  'tg-credential-form.c',
  'tg-form-dialog.c',
  'tg-identity-dialogs.c',
  'tg-own-actions.c',
  'tg-own-trail-view.c',
)
