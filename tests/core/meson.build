library_tests += {
  'text': files('test-text.c'),
  'time': files('test-time.c'),
}
