test('stored', python,
  args: ['-B', files('test-stored.py'), trailglass_cli],
  env: python_env,
  priority: 1,
  protocol: 'tap',
  timeout: 300,
)

test('stored/signed-ids', python,
  args: ['-B', files('test-signed-ids.py'), trailglass_cli],
  env: python_env,
  priority: 1,
  protocol: 'tap',
  timeout: 300,
)
