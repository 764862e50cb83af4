library_sources += files(
  'tg-case-draft.c',
  'tg-case-plan.c',
  'tg-case-review.c',
  'tg-case-workflow.c',
  'tg-close-out.c',
  'tg-later-entries.c',
  'tg-review-state.c',
  'tg-sign-off-changes.c',
  'tg-sign-off-preview.c',
  'tg-signature-cautions.c',
  'tg-since-sign-off.c',
)
