library_sources += files(
  'tg-analysis.c',
  'tg-masked-findings.c',
  'tg-masked-log.c',
  'tg-snapshot-scores.c',
  'tg-snapshot.c',
)
