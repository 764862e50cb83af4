library_tests += {
  'statistics': files('test-statistics.c'),
}
