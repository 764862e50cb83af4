library_suites += files(
  'test-profiles.c',
)
