library_suites += files(
  'test-key-reference.c',
  'test-plan-text.c',
  'test-plan-typing.c',
  'test-plan.c',
)
