foreach name : ['openclinica', 'rave', 'redcap']
  test('vendors/' + name, python,
    args: ['-B', files('test-' + name + '.py'), trailglass_cli],
    env: python_env,
    protocol: 'tap',
    timeout: 300,
  )
endforeach
