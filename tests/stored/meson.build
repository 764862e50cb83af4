test('stored', python,
  args: ['-B', files('test-stored.py'), trailglass_cli],
  env: python_env,
  protocol: 'tap',
  timeout: 300,
)
