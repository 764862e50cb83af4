library_tests += {
  'plan': files('test-plan.c'),
  'timeline': import_support + files('test-timeline.c'),
}

subdir('checks')
subdir('indicators')
