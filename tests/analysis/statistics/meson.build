library_suites += files(
  'test-peers.c',
  'test-statistics.c',
  'test-verdicts.c',
)
