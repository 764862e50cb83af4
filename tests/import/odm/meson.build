library_tests += {
  'odm-samples': import_support + files('test-odm-samples.c'),
  'odm-standard': import_support + files('test-odm-standard.c'),
  'odm-vendors': import_support + files('test-odm-vendors.c'),
  'odm-xml': import_support + files('test-odm-xml.c'),
}
