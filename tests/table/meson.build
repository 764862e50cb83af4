library_suites += files(
  'test-listing.c',
)
