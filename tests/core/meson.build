library_suites += files(
  'test-array.c',
  'test-json.c',
  'test-message.c',
  'test-text.c',
  'test-time-spelling.c',
  'test-time.c',
)
