python = find_program('python3')

foreach name : ['docs', 'manifests']
  test(name, python, args: ['-B', files('test-' + name + '.py')], protocol: 'tap')
endforeach

installation = [meson.project_build_root(), get_option('prefix')]

test('desktop', python,
  args: ['-B', files('test-desktop.py'), installation],
  protocol: 'tap',
  timeout: 300,
)

test('installed', find_program('env'),
  args: [
    'xvfb-run',
    '--auto-servernum',
    '--server-args=-screen 0 1280x720x24',
    python.full_path(),
    '-B',
    files('test-installed.py'),
    installation,
  ],
  protocol: 'tap',
  timeout: 600,
  is_parallel: false,
)
