library_suites += files(
  'test-fhir-references.c',
  'test-fhir-samples.c',
  'test-fhir.c',
)
