library_suites += files(
  'test-cache.c',
)
