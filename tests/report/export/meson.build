library_suites += files(
  'test-export-files.c',
  'test-round-trips.c',
)

library_fixtures += files(
  'export-support.c',
)
