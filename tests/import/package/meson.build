library_suites += files(
  'test-package-cases.c',
  'test-package-checksums.c',
  'test-package-contents.c',
  'test-package-damage.c',
)

library_fixtures += files(
  'package-support.c',
)
