library_suites += files(
  'test-fhir-samples.c',
  'test-fhir.c',
)
