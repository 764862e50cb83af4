library_suites += files(
  'test-json.c',
)
