library_suites += files(
  'test-case.c',
  'test-deliveries.c',
  'test-packages.c',
  'test-plan-versions.c',
)

library_fixtures += files(
  'tg-case-fixture.c',
)

subdir('accounts')
subdir('blinding')
subdir('handover')
subdir('queue')
subdir('review')
subdir('snapshot')
subdir('ranking')
subdir('evidence')
subdir('cache')
