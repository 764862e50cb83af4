library_suites += files(
  'test-identity.c',
)
