library_tests += {
  'trail': import_support + files('test-trail.c'),
  'query': import_support + files('test-query.c'),
  'index': import_support + files('test-index.c'),
  'columns': files('test-columns.c'),
  'large': import_support + files('test-large.c'),
}
