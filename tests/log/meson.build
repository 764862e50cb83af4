library_suites += files(
  'test-log.c',
  'test-long-log.c',
  'test-tampering.c',
)

library_fixtures += files(
  'tg-log-fixture.c',
)
