import_support = files('import-support.c')

subdir('package')
subdir('table')
subdir('binary')
subdir('json')
subdir('odm')
subdir('fhir')
