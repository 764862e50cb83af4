library_sources += files(
  'tg-attestation.c',
  'tg-capa.c',
  'tg-concurrent-actions.c',
  'tg-decision.c',
  'tg-decisions.c',
  'tg-signing.c',
)
