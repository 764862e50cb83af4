library_sources += files(
  'tg-sample-enrolment.c',
  'tg-sample-governance.c',
  'tg-sample-incidents.c',
  'tg-sample-odm.c',
  'tg-sample-protocol.c',
  'tg-sample-subject.c',
  'tg-sample-tables.c',
  'tg-sample-transfers.c',
  'tg-sample-values.c',
  'tg-sample-xpt.c',
  'tg-sample.c',
)
