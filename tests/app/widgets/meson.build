window_suites += files(
  'test-export-dialog.c',
  'test-table-view.c',
)
