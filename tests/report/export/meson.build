library_tests += {
  'export-files': files('test-export-files.c', 'export-support.c'),
  'export-round-trips': files('test-round-trips.c', 'export-support.c'),
}
