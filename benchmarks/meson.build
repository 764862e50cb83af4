foreach part : ['checks', 'log', 'queries', 'scores', 'timeline']
  executable('time-' + part, 'time-' + part + '.c', dependencies: trailglass_dep)
endforeach

foreach part : ['compare', 'window']
  executable('time-' + part, 'time-' + part + '.c', '../tests/app/window-driver.c',
    dependencies: [app_dep, test_support_dep],
  )
endforeach
