window_suites += files(
  'test-compare-page.c',
  'test-decisions-page.c',
  'test-findings-page.c',
  'test-patterns-page.c',
  'test-plan-page.c',
  'test-profile-page.c',
  'test-reports-page.c',
  'test-scorecards-page.c',
  'test-set-up.c',
  'test-sources-page.c',
  'test-timeline-page.c',
)
