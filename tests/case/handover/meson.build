library_suites += files(
  'test-merge.c',
  'test-seal.c',
)

library_fixtures += files(
  'handover-support.c',
)
