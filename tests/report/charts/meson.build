library_suites += files(
  'test-scores.c',
  'test-timeline-chart.c',
)
