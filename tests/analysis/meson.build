library_tests += {
  'checks': import_support + files('test-checks.c'),
  'plan': files('test-plan.c'),
}
