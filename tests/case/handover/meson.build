handover_support = files('handover-support.c') + case_fixture

library_tests += {
  'merge': files('test-merge.c') + handover_support,
  'seal': files('test-seal.c') + handover_support,
  'workflow': files('test-workflow.c') + handover_support,
}
