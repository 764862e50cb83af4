app_sources += files(
  'tg-account-dialogs.c',
  'tg-accounts-window.c',
  'tg-credential-form.c',
  'tg-form-dialog.c',
  'tg-guard.c',
  'tg-identity-dialogs.c',
  'tg-lock-screen.c',
  'tg-own-actions.c',
  'tg-own-trail-view.c',
  'tg-reader-badge.c',
)

app_sources += gnome.compile_resources('tg-access-resources',
  '../../../ui/access/access.gresource.xml',
  source_dir: '../../../ui/access',
  c_name: 'tg_access',
)
