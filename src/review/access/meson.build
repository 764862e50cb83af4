library_sources += files(
  'tg-account-entries.c',
  'tg-accounts.c',
  'tg-action.c',
  'tg-authority.c',
  'tg-policy.c',
)
