library_suites += files(
  'test-quoting.c',
)
