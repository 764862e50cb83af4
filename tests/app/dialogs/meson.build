window_suites += files(
  'test-accounts.c',
  'test-drafts.c',
  'test-manual.c',
  'test-selftest-dialog.c',
)
