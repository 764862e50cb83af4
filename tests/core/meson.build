library_suites += files(
  'test-text.c',
  'test-time.c',
)
