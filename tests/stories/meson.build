wrong_clock = shared_module('wrong-clock', 'wrong-clock.c',
  c_args: '-fno-sanitize=all',
  link_args: '-fno-sanitize=all',
  dependencies: cc.find_library('dl', required: false),
)

foreach name : [
  'blinding',
  'episodes',
  'ranking',
  'signals',
  'review-report',
  'last-values',
  'record',
  'close-out',
  'repeats',
  'mapped',
  'copies',
  'merges',
  'simulation',
]
  test('stories/' + name, python,
    args: ['-B', files('test-' + name + '.py'), trailglass_cli, wrong_clock],
    env: python_env,
    protocol: 'tap',
    priority: 1,
    timeout: 600,
  )
endforeach
