library_suites += files(
  'test-pdf.c',
  'test-reports.c',
)

library_fixtures += files(
  'pdf-support.c',
)
