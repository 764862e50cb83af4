library_sources += files(
  'tg-chance.c',
  'tg-habit-rate.c',
  'tg-habits.c',
  'tg-manner.c',
  'tg-outline.c',
  'tg-same-act.c',
  'tg-shared-fault.c',
)
