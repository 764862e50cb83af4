library_suites += files(
  'test-formats.c',
)
