foreach part : ['checks', 'log', 'patterns', 'queries', 'record', 'scores', 'timeline']
  executable('time-' + part, 'time-' + part + '.c', dependencies: trailglass_dep)
endforeach

executable('detect-patterns', 'detect-patterns.c',
  link_with: fixtures,
  dependencies: test_support_dep,
)

foreach part : ['compare', 'window']
  executable('time-' + part, 'time-' + part + '.c', '../tests/app/window-driver.c',
    dependencies: [app_dep, test_support_dep],
  )
endforeach
