library_suites += files(
  'test-checks.c',
  'test-findings.c',
  'test-manual.c',
  'test-starred.c',
)
