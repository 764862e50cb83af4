library_sources += files(
  'tg-access-entries.c',
  'tg-concurrent-plans.c',
  'tg-evidence-history.c',
  'tg-filter-json.c',
  'tg-import-entries.c',
  'tg-manifest.c',
  'tg-plan-versions.c',
)
