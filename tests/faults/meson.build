fault_injector = shared_module('fault-injector', 'fault-injector.c',
  include_directories: include_directories('..'),
  dependencies: cc.find_library('dl', required: false),
)

fault_env = test_env
fault_env.set('LD_PRELOAD', fault_injector.full_path())

foreach name : ['conditions', 'sweeps']
  test('fault-' + name,
    executable('test-fault-' + name, 'test-' + name + '.c', 'fault-support.c', case_fixture,
      dependencies: test_support_dep,
    ),
    args: trailglass_cli,
    depends: fault_injector,
    env: fault_env,
    protocol: 'tap',
    priority: 1,
    timeout: 900,
  )
endforeach
