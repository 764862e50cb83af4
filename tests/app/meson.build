window_tests = {
  'access': files('test-access.c') + access_fixture,
  'accessibility': [files('test-accessibility.c', 'window-tour.c'), manual_resources],
  'compare-page': files('test-compare-page.c'),
  'export-dialog': files('test-export-dialog.c'),
  'findings-page': files('test-findings-page.c'),
  'habits': files('test-habits.c'),
  'large-cases': files('test-large-cases.c') + access_fixture,
  'manual': [files('test-manual.c'), manual_resources],
  'plan-page': files('test-plan-page.c'),
  'scorecards-page': files('test-scorecards-page.c'),
  'selftest-dialog': files('test-selftest-dialog.c', '../report/kinds/pdf-support.c'),
  'timeline-page': files('test-timeline-page.c'),
  'sources-page': files('test-sources-page.c'),
  'reports-page': files('test-reports-page.c', '../report/kinds/pdf-support.c'),
  'window': files('test-window.c'),
}

foreach name, sources : window_tests
  display += 10
  test(name, find_program('env'),
    args: [
      'xvfb-run',
      '--server-num=@0@'.format(display),
      xvfb_options,
      executable('test-' + name, sources, 'window-driver.c',
        dependencies: [app_dep, test_support_dep],
      ),
    ],
    env: test_env,
    protocol: 'tap',
    timeout: 300,
  )
endforeach
