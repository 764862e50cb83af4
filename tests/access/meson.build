access_fixture = files('access-fixture.c')

library_tests += {
  'accounts': files('test-accounts.c') + access_fixture,
  'blinded-files': files('test-blinded-files.c') + access_fixture,
  'sign-in': files('test-sign-in.c') + access_fixture,
  'unchecked': files('test-unchecked.c') + access_fixture,
}

test('blinding',
  executable('test-blinding', 'test-blinding.c', access_fixture, dependencies: test_support_dep),
  args: trailglass_cli,
  env: test_env,
  protocol: 'tap',
  timeout: 600,
)
