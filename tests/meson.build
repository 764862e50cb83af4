test_env = environment({
  'G_DEBUG': 'fatal-warnings',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'GSETTINGS_BACKEND': 'memory',
  'LC_ALL': 'C.UTF-8',
})

# Shells and X servers load it too, so it can do without a sanitizer's runtime.
shortcuts = shared_module('shortcuts', 'support/fork-server.c', 'support/shortcuts.c',
  c_args: ['-fno-sanitize=all', '-DKEPT_KEYS="@0@/key-"'.format(meson.current_build_dir())],
  link_args: '-fno-sanitize=all',
  dependencies: [
    dependency('libsodium').partial_dependency(compile_args: true),
    cc.find_library('dl', required: false),
  ],
)

python = find_program('python3')
python_env = {
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'TG_SHORTCUTS': shortcuts.full_path(),
}

test_support_dep = declare_dependency(
  link_with: static_library('test-support', 'support/tg-test.c', 'support/tg-test-cli.c',
    dependencies: library_deps,
    include_directories: includes,
  ),
  dependencies: trailglass_dep,
  include_directories: include_directories('.'),
)

# xvfb-run is looked up as a test runs: a machine that only builds need not have it. Each test starts
# its search for a free display elsewhere, so that two cannot pick the same one.
display = 100
wide_xvfb_options = ['--auto-servernum', '--server-args=-screen 0 1920x1080x24 -noreset -extension GLX']
xvfb_options = ['--auto-servernum', '--server-args=-screen 0 1280x720x24 -noreset -extension GLX']

# Each folder adds its files with a TG_TEST_SUITE, and the fixtures that they share. The suites are
# linked into two programs, one with GTK and one without, and each runs in a process of its own.
library_suites = []
library_fixtures = []
window_suites = []
window_fixtures = []

subdir('core')
subdir('table')
subdir('store')
subdir('import')
subdir('plan')
subdir('study')
subdir('analysis')
subdir('identity')
subdir('log')
subdir('decisions')
subdir('case')
subdir('report')
subdir('cli')
subdir('app')
subdir('fuzz')
subdir('validation')

fixtures = static_library('test-fixtures', library_fixtures,
  c_pch: library_pch,
  dependencies: [library_deps, dependency('xlsxwriter')],
  include_directories: [includes, include_directories('.')],
)

# The suites named here are run by their own folders, in surroundings of their own.
test_library = executable('test-library', 'support/main.c', library_suites,
  'faults/fault-support.c',
  'faults/test-conditions.c',
  'faults/test-sweeps.c',
  'language/test-messages.c',
  'selftest/test-selftest.c',
  c_pch: library_pch,
  link_with: fixtures,
  dependencies: test_support_dep,
)

test_window = executable('test-window', 'support/main.c', window_suites, window_fixtures,
  manual_resources,
  c_pch: window_pch,
  link_with: fixtures,
  dependencies: [app_dep, test_support_dep],
)

# tests/core/test-time.c is the suite core/time.
foreach suite : library_suites + window_suites
  path = '@0@'.format(suite)
  command = [test_library, path]
  if path.startswith('tests/app/')
    display += 10
    options = path.endswith('/test-layout.c') ? wide_xvfb_options : xvfb_options
    # Meson has freed memory overwritten, which slows GTK by far more than it does the library.
    command = ['MALLOC_PERTURB_=0', 'xvfb-run', '--server-num=@0@'.format(display), options, test_window, path]
  endif
  if not path.startswith('tests/identity/')
    command = ['LD_PRELOAD=' + shortcuts.full_path(), command]
  endif
  test(path.substring(6, -2).replace('/test-', '/'), find_program('env'),
    args: command,
    depends: [shortcuts, trailglass_cli],
    env: test_env,
    priority: path.startswith('tests/app/') or path.startswith('tests/report/kinds/') ? 2 : 0,
    protocol: 'tap',
    timeout: 600,
  )
endforeach

subdir('selftest')
subdir('faults')
subdir('package')
subdir('stored')
subdir('cases')
subdir('vendors')
subdir('stories')
subdir('language')
