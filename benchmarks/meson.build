foreach part : ['checks', 'log', 'queries', 'scores', 'timeline']
  executable('time-' + part, 'time-' + part + '.c', dependencies: trailglass_dep)
endforeach

executable('time-compare', 'time-compare.c', '../tests/app/window-driver.c',
  dependencies: [app_dep, test_support_dep],
)
