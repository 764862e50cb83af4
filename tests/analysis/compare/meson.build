library_suites += files(
  'test-datasets.c',
  'test-moments.c',
  'test-replay.c',
  'test-text-diff.c',
  'test-value-diff.c',
  'test-versions.c',
)

library_fixtures += files(
  'compare-support.c',
)
