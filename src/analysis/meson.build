library_sources += files(
  'tg-check-run.c',
  'tg-checks-changes.c',
  'tg-checks-deletions.c',
  'tg-checks-locks.c',
  'tg-checks.c',
  'tg-finding.c',
  'tg-key-warnings.c',
  'tg-need.c',
  'tg-plan-keys.c',
  'tg-plan.c',
  'tg-use-case.c',
)

subdir('study')
subdir('compare')
subdir('draft')
