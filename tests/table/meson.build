library_suites += files(
  'test-formats.c',
  'test-table.c',
)
