library_sources += files(
  'tg-case-checks.c',
  'tg-case-deliveries.c',
  'tg-case-health.c',
  'tg-case-import.c',
  'tg-case-plan.c',
  'tg-case-reading.c',
  'tg-case-verify.c',
  'tg-case.c',
  'tg-english-snapshot.c',
  'tg-filter-json.c',
  'tg-import-entries.c',
  'tg-incoming.c',
  'tg-index-writer.c',
  'tg-manifest.c',
  'tg-new-findings.c',
  'tg-not-held.c',
  'tg-plan-versions.c',
  'tg-saved-views.c',
  'tg-snapshot.c',
)

subdir('accounts')
subdir('blinding')
subdir('handover')
subdir('queue')
subdir('review')
