library_suites += files(
  'test-timeline.c',
)
