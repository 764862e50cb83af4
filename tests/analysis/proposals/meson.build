library_suites += files(
  'test-draft-schedule.c',
  'test-draft.c',
)

library_fixtures += files(
  'draft-support.c',
)
