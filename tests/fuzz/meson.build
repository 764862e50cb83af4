library_suites += files('test-fuzz-seeds.c')
library_fixtures += files('fuzz-handover.c', 'fuzz-targets.c')

if get_option('fuzzing')
  executable('fuzz', 'fuzz-main.c', 'fuzz-handover.c', 'fuzz-targets.c',
    '../import/package/package-support.c',
    dependencies: test_support_dep,
    link_args: '-fsanitize=fuzzer',
  )
endif
