test('stored', python,
  args: ['-B', files('test-stored.py'), trailglass_cli],
  env: {'PYTHONPATH': meson.project_source_root() / 'tests/package'},
  protocol: 'tap',
  timeout: 300,
)
