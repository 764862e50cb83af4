library_tests += {
  'plan': files('test-plan.c'),
}

subdir('checks')
