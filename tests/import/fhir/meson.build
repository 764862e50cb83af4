library_tests += {
  'fhir': import_support + files('test-fhir.c'),
  'fhir-samples': import_support + files('test-fhir-samples.c'),
}
