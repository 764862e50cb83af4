library_suites += files(
  'test-traceability.c',
)
