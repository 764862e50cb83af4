library_suites += files(
  'test-appending.c',
  'test-columns.c',
  'test-field-cursor.c',
  'test-index.c',
  'test-large.c',
  'test-query.c',
  'test-trail.c',
)
