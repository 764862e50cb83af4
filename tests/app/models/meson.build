window_suites += files(
  'test-session.c',
)
