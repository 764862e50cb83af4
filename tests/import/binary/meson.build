library_suites += files(
  'test-round-trips.c',
  'test-sas7bdat.c',
  'test-xlsx.c',
  'test-xpt.c',
)

library_fixtures += files(
  'sample-table.c',
)
