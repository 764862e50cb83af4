library_suites += files(
  'test-blinded-files.c',
  'test-blinding.c',
)
