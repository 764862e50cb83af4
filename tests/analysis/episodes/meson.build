library_suites += files(
  'test-episodes.c',
)

library_fixtures += files(
  'busy-trial.c',
)
