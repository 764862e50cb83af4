# A sanitizer's runtime calls it before that is ready.
fault_injector = shared_module('fault-injector', 'fault-injector.c',
  c_args: '-fno-sanitize=all',
  link_args: '-fno-sanitize=all',
  include_directories: include_directories('..'),
  dependencies: cc.find_library('dl', required: false),
)

fault_env = test_env
fault_env.set('LD_PRELOAD', fault_injector.full_path(), shortcuts.full_path())

# The sweeps run thousands of commands, none of which need wait for a real disk.
if import('fs').is_dir('/dev/shm')
  fault_env.set('TMPDIR', '/dev/shm')
endif
fault_env.set('MALLOC_PERTURB_', '0')

# The sweeps are in two halves, so that they do not finish alone.
foreach name : ['conditions', 'sweeps-1', 'sweeps-2']
  parts = name.split('-')
  half_env = fault_env
  half_env.set('TG_SWEEP_HALF', parts[-1])
  test('faults/' + name, test_library,
    args: 'tests/faults/test-' + parts[0] + '.c',
    depends: [fault_injector, shortcuts, trailglass_cli],
    env: half_env,
    protocol: 'tap',
    priority: 3,
    timeout: 900,
  )
endforeach
