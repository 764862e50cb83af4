library_suites += files(
  'test-pattern-charts.c',
  'test-scores.c',
  'test-timeline-chart.c',
)
