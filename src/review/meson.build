library_deps += [
  dependency('json-glib-1.0', version: '>= 1.6'),
  dependency('libsodium', version: '>= 1.0.18'),
]

library_sources += files(
  'tg-decision.c',
  'tg-draft-file.c',
  'tg-durable.c',
  'tg-identity-secrets.c',
  'tg-identity.c',
  'tg-log-batch.c',
  'tg-log-chain.c',
  'tg-log-draft.c',
  'tg-log-entry.c',
  'tg-log-json.c',
  'tg-log-memory.c',
  'tg-log-order.c',
  'tg-log-verify.c',
  'tg-log.c',
  'tg-signature.c',
  'tg-signer.c',
  'tg-user-folders.c',
)

subdir('access')
subdir('handover')
subdir('workflow')
