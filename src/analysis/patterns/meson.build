library_sources += files(
  'tg-cohort.c',
  'tg-panel-datasets.c',
  'tg-panel-reading.c',
  'tg-panel-trail.c',
  'tg-panel.c',
  'tg-pattern-run.c',
  'tg-pattern-tests.c',
  'tg-patterns.c',
  'tg-test-adverse-events.c',
  'tg-test-correlation.c',
  'tg-test-twins.c',
  'tg-tests-items.c',
)
