library_suites += files(
  'test-plan-text.c',
  'test-plan-typing.c',
  'test-plan.c',
)
