library_suites += files(
  'test-columns.c',
  'test-field-cursor.c',
  'test-index.c',
  'test-large.c',
  'test-query.c',
  'test-trail.c',
)
