with_german = find_program('with-german')

test('language/messages', with_german,
  args: [test_library, 'tests/language/test-messages.c'],
  depends: catalogues,
  env: test_env,
  priority: 1,
  protocol: 'tap',
  timeout: 300,
)

test('language/languages', with_german,
  args: [python.full_path(), '-B', files('test-languages.py'), trailglass_cli],
  depends: catalogues,
  env: python_env,
  priority: 1,
  protocol: 'tap',
  timeout: 600,
)

test('language/cached', with_german,
  args: [python.full_path(), '-B', files('test-cached.py'), trailglass_cli],
  depends: catalogues,
  env: python_env,
  priority: 1,
  protocol: 'tap',
  timeout: 600,
)

test('language/formats', files('../../scripts/check-messages'))
