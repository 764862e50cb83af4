library_suites += files(
  'test-queue.c',
)
