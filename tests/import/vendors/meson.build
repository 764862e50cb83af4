library_suites += files(
  'test-secutrial.c',
  'test-vendor-tables.c',
)
