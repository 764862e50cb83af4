library_suites += files(
  'test-decision.c',
)
