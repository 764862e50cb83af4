library_suites += files(
  'test-workflow.c',
)
