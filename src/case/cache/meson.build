library_sources += files(
  'tg-cache.c',
  'tg-kept-findings.c',
  'tg-kept-restriction.c',
  'tg-kept-scores.c',
  'tg-packer.c',
  'tg-program.c',
)
