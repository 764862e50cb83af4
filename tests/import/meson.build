library_fixtures += files(
  'import-support.c',
)

subdir('binary')
subdir('fhir')
subdir('json')
subdir('odm')
subdir('package')
subdir('table')
subdir('vendors')
