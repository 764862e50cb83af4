foreach name : ['docs', 'manifests']
  test(name, python, args: ['-B', files('test-' + name + '.py')], env: python_env, protocol: 'tap')
endforeach

test('command-reference', python,
  args: ['-B', files('test-command-reference.py'), trailglass_cli],
  env: python_env,
  protocol: 'tap',
  timeout: 120,
)

installation = [meson.project_build_root(), get_option('prefix')]

test('desktop', python,
  args: ['-B', files('test-desktop.py'), installation],
  env: python_env,
  protocol: 'tap',
  timeout: 300,
)

# python3-gi serves only the distribution's own Python.
foreach name, interpreter : {'installed': python.full_path(), 'review': '/usr/bin/python3'}
  display += 10
  test(name, find_program('env'),
    args: [
      'xvfb-run',
      '--server-num=@0@'.format(display),
      xvfb_options,
      interpreter,
      '-B',
      files('test-' + name + '.py'),
      installation,
    ],
    env: python_env,
    protocol: 'tap',
    timeout: 600,
    is_parallel: name != 'review',
    priority: name == 'review' ? 4 : 1,
  )
endforeach
