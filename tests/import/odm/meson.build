library_tests += {
  'odm-2': import_support + files('test-odm-2.c'),
  'odm-queries': import_support + files('test-odm-queries.c'),
  'odm-schema': import_support + files('test-odm-schema.c'),
  'odm-samples': import_support + files('test-odm-samples.c'),
  'odm-standard': import_support + files('test-odm-standard.c'),
  'odm-vendors': import_support + files('test-odm-vendors.c'),
  'odm-xml': import_support + files('test-odm-xml.c'),
}
