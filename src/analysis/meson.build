library_sources += files(
  'tg-checks.c',
  'tg-finding.c',
  'tg-key-warnings.c',
  'tg-need.c',
  'tg-plan-keys.c',
  'tg-plan.c',
  'tg-use-case.c',
)

subdir('study')
subdir('indicators')
subdir('timeline')
subdir('compare')
subdir('checks')
subdir('draft')
subdir('fitness')
