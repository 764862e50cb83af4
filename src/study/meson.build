library_sources += files(
  'tg-governance.c',
  'tg-records.c',
  'tg-schedule.c',
  'tg-study-fields.c',
  'tg-study-items.c',
  'tg-study-occurrences.c',
  'tg-study-people.c',
  'tg-study-subjects.c',
  'tg-study.c',
  'tg-subject-records.c',
  'tg-values.c',
)
