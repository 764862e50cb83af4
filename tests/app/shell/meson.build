window_suites += files(
  'test-accessibility.c',
  'test-large-cases.c',
  'test-layout.c',
  'test-preferences.c',
  'test-window.c',
)
