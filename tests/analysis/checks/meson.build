scenario = import_support + files('scenario.c')

library_tests += {
  'checks': scenario + files('test-checks.c'),
  'check-findings': scenario + files('test-findings.c'),
  'check-manual': files('test-manual.c'),
  'study': scenario + files('test-study.c'),
}
