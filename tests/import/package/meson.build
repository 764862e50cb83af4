package_support = files('package-support.c')

library_tests += {
  'package-contents': files('test-package-contents.c') + package_support,
  'package-damage': files('test-package-damage.c') + package_support,
}
