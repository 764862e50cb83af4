library_sources += files(
  'tg-case-review.c',
  'tg-case-workflow.c',
  'tg-finding-entries.c',
  'tg-gains.c',
  'tg-own-findings.c',
  'tg-queue-item.c',
  'tg-queue-view.c',
  'tg-queue.c',
  'tg-requests.c',
  'tg-review-state.c',
  'tg-saved-check.c',
)
