fuzz_targets = files('fuzz-targets.c') + package_support

library_tests += {'fuzz-seeds': fuzz_targets + files('test-fuzz-seeds.c')}

if get_option('fuzzing')
  executable('fuzz', fuzz_targets, 'fuzz-main.c',
    dependencies: test_support_dep,
    link_args: '-fsanitize=fuzzer',
  )
endif
