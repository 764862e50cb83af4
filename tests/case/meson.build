case_fixture = files('tg-case-fixture.c')

library_tests += {
  'case': files('test-case.c') + case_fixture,
  'case-deliveries': files('test-deliveries.c') + case_fixture + import_support,
  'case-packages': files('test-packages.c') + case_fixture,
  'secutrial': files('test-secutrial.c') + case_fixture + import_support,
  'case-queue': files('test-queue.c') + case_fixture,
}

subdir('handover')
