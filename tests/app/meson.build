# Looked up as the test runs: a machine that only builds need not have xvfb-run.
test('window', find_program('env'),
  args: [
    'xvfb-run',
    '--auto-servernum',
    '--server-args=-screen 0 1280x720x24',
    executable('test-window', 'test-window.c', 'window-driver.c',
      dependencies: [app_dep, test_support_dep],
    ),
  ],
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)
