library_suites += files(
  'test-bare-dates.c',
  'test-names.c',
)
