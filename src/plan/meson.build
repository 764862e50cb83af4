library_sources += files(
  'tg-plan-keys.c',
  'tg-plan-text.c',
  'tg-plan.c',
)
