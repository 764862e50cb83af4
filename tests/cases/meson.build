test('cases', python,
  args: ['-B', files('test-cases.py'), trailglass_cli],
  env: python_env,
  priority: 1,
  protocol: 'tap',
  timeout: 300,
)
