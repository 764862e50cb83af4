package_support = files('package-support.c')

library_tests += {
  'package-cases': files('test-package-cases.c', '../../case/tg-case-fixture.c') + package_support,
  'package-checksums': files('test-package-checksums.c') + package_support,
  'package-contents': files('test-package-contents.c') + package_support,
  'package-damage': files('test-package-damage.c') + package_support,
}
