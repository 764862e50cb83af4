library_suites += files(
  'test-json.c',
  'test-text.c',
  'test-time.c',
)
