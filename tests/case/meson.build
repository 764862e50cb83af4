case_fixture = files('tg-case-fixture.c')

library_tests += {
  'case': files('test-case.c') + case_fixture,
  'case-packages': files('test-packages.c') + case_fixture,
  'case-queue': files('test-queue.c') + case_fixture,
}
