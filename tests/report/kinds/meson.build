library_tests += {
  'pdf': files('test-pdf.c', 'pdf-support.c'),
  'reports': files('test-reports.c', 'pdf-support.c') + case_fixture,
}
