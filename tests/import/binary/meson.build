library_tests += {
  'sas7bdat': import_support + files('test-sas7bdat.c'),
  'xlsx': import_support + package_support + files('test-xlsx.c'),
  'xpt': import_support + files('test-xpt.c'),
}

test('round-trips',
  executable('test-round-trips', import_support, 'sample-table.c', 'test-round-trips.c',
    dependencies: [test_support_dep, dependency('xlsxwriter')],
  ),
  env: test_env,
  protocol: 'tap',
  timeout: 300,
)
