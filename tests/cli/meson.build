test('cli', executable('test-cli', 'test-cli.c', dependencies: test_support_dep),
  args: trailglass_cli,
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)

test('export-command',
  executable('test-export-command', 'test-export-command.c', dependencies: test_support_dep),
  args: trailglass_cli,
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)
