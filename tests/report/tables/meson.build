library_suites += files(
  'test-names.c',
)
