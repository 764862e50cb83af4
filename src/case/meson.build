library_sources += files(
  'tg-case-import.c',
  'tg-case-plan.c',
  'tg-case-reading.c',
  'tg-case-verify.c',
  'tg-case.c',
  'tg-manifest.c',
  'tg-plan-versions.c',
  'tg-snapshot.c',
)

subdir('findings')
