compare_support = import_support + files('compare-support.c')

library_tests += {
  'compare-datasets': compare_support + files('test-datasets.c'),
  'compare-moments': compare_support + files('test-moments.c'),
  'compare-replay': compare_support + files('test-replay.c'),
  'compare-text': files('test-text-diff.c'),
  'compare-versions': compare_support + files('test-versions.c'),
}
