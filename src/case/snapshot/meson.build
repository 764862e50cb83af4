library_sources += files(
  'tg-analysis-results.c',
  'tg-analysis-scores.c',
  'tg-analysis.c',
  'tg-masked-findings.c',
  'tg-masked-log.c',
  'tg-snapshot-audit.c',
  'tg-snapshot-scores.c',
  'tg-snapshot.c',
)
