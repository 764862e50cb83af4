library_suites += files(
  'test-plan-text.c',
  'test-plan.c',
)
