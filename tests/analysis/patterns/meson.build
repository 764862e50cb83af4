library_suites += files(
  'test-values.c',
)

library_fixtures += files(
  'altered-site.c',
  'simulated-trial.c',
)
