library_sources += files(
  'tg-case-draft.c',
  'tg-case-plan.c',
  'tg-case-review.c',
  'tg-case-workflow.c',
  'tg-review-state.c',
  'tg-sign-off-changes.c',
  'tg-signature-cautions.c',
)
