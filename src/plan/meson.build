library_sources += files(
  'tg-plan-keys.c',
  'tg-plan-merge.c',
  'tg-plan-reads.c',
  'tg-plan-spelling.c',
  'tg-plan-text.c',
  'tg-plan-value.c',
  'tg-plan.c',
)
