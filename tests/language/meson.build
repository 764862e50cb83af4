with_german = find_program('with-german')

test('retelling', with_german,
  args: executable('test-retelling', 'test-retelling.c', access_fixture,
    dependencies: test_support_dep,
  ),
  depends: catalogues,
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)

test('languages', with_german,
  args: [python.full_path(), '-B', files('test-languages.py'), trailglass_cli],
  depends: catalogues,
  env: {'PYTHONPATH': meson.project_source_root() / 'tests/package'},
  protocol: 'tap',
  timeout: 600,
)
