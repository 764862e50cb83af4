library_deps += [
  dependency('libqrencode', version: '>= 4.0'),
  dependency('libsodium', version: '>= 1.0.18'),
]

library_sources += files(
  'tg-identity-secrets.c',
  'tg-identity.c',
  'tg-minisign.c',
  'tg-passphrase-rules.c',
  'tg-person.c',
  'tg-signature.c',
  'tg-totp.c',
)
