# The program's own objects, and one more that breaks a check before main() runs.
broken_cli = executable('broken-cli', 'broken-check.c',
  objects: trailglass_cli.extract_all_objects(recursive: false),
  dependencies: [trailglass_dep, dependency('gio-unix-2.0')],
)

test('selftest', test_library,
  args: ['tests/selftest/test-selftest.c', broken_cli],
  depends: trailglass_cli,
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)
