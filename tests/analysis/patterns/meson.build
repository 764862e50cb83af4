library_suites += files(
  'test-habits.c',
  'test-values.c',
)

library_fixtures += files(
  'altered-site.c',
  'simulated-trail.c',
  'simulated-trial.c',
)
