library_suites += files(
  'test-ranking.c',
)
