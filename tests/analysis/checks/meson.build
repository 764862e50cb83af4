library_tests += {
  'checks': files('test-checks.c'),
  'check-findings': import_support + files('test-findings.c'),
  'check-manual': files('test-manual.c'),
  'study': import_support + files('test-study.c'),
}
