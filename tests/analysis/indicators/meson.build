library_suites += files(
  'test-statistics.c',
)
