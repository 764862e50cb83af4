window_suites += files(
  'test-accounts.c',
  'test-manual.c',
  'test-selftest-dialog.c',
)
