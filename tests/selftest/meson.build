# The program's own objects, and one more that breaks a check before main() runs.
broken_cli = executable('broken-cli', 'broken-check.c',
  objects: trailglass_cli.extract_all_objects(recursive: false),
  dependencies: [trailglass_dep, dependency('gio-unix-2.0')],
)

test('selftest', find_program('env'),
  args: ['LD_PRELOAD=' + shortcuts.full_path(), test_library, 'tests/selftest/test-selftest.c', broken_cli],
  depends: [shortcuts, trailglass_cli],
  env: test_env,
  priority: 1,
  protocol: 'tap',
  timeout: 300,
)
