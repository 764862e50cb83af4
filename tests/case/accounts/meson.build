library_suites += files(
  'test-accounts.c',
  'test-sign-in.c',
)

library_fixtures += files(
  'access-fixture.c',
)
