window_suites += files(
  'test-export-dialog.c',
)
