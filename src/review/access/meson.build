library_deps += dependency('libqrencode', version: '>= 4.0')

library_sources += files(
  'tg-account-entries.c',
  'tg-accounts.c',
  'tg-action.c',
  'tg-authority.c',
  'tg-passphrase-rules.c',
  'tg-person.c',
  'tg-policy.c',
  'tg-totp.c',
)
