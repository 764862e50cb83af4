test_env = environment({
  'G_DEBUG': 'fatal-warnings',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'GSETTINGS_BACKEND': 'memory',
  'LC_ALL': 'C.UTF-8',
})

test_support_dep = declare_dependency(
  link_with: static_library('test-support', 'support/tg-test.c',
    dependencies: library_deps,
    include_directories: includes,
  ),
  dependencies: trailglass_dep,
  include_directories: include_directories('.'),
)

# xvfb-run is looked up as a test runs: a machine that only builds need not have it. Each test starts
# its search for a free display elsewhere, so that two cannot pick the same one.
display = 100
xvfb_options = ['--auto-servernum', '--server-args=-screen 0 1280x720x24 -noreset']

# Each folder adds { 'suite-name': files(...) } for programs that need only the library.
library_tests = {}

subdir('core')
subdir('import')
subdir('store')
subdir('analysis')
subdir('compare')
subdir('review')
subdir('case')
subdir('access')
subdir('plan')
subdir('report')
subdir('fuzz')
subdir('validation')

foreach name, sources : library_tests
  test(name, executable('test-' + name, sources, dependencies: test_support_dep),
    env: test_env,
    protocol: 'tap',
    timeout: 300,
  )
endforeach

subdir('cli')
subdir('selftest')
subdir('faults')
subdir('app')
subdir('package')
subdir('language')
subdir('stored')
