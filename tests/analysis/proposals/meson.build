library_suites += files(
  'test-draft-gains.c',
  'test-draft-schedule.c',
  'test-draft.c',
)

library_fixtures += files(
  'draft-support.c',
)
