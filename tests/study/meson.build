library_suites += files(
  'test-agreement.c',
)
