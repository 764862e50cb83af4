library_suites += files(
  'test-snapshot.c',
)
