library_tests += {
  'csv': import_support + files('test-csv.c'),
  'mapping': import_support + files('test-mapping.c'),
  'resaved-tables': import_support + files('test-resaved.c'),
  'vendor-tables': import_support + files('test-vendor-tables.c'),
}
