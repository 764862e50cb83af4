draft_support = files('draft-support.c') + case_fixture

library_tests += {
  'plan-draft': files('test-draft.c') + draft_support,
  'plan-schedule': files('test-draft-schedule.c') + draft_support,
  'plan-text': files('test-plan-text.c'),
  'plan-versions': files('test-plan-versions.c') + case_fixture,
}
