library_suites += files(
  'test-odm-2.c',
  'test-odm-meaning.c',
  'test-odm-queries.c',
  'test-odm-samples.c',
  'test-odm-schema.c',
  'test-odm-standard.c',
  'test-odm-vendors.c',
  'test-odm-xml.c',
)
