library_sources += files(
  'tg-csv-reader.c',
  'tg-csv-scanner.c',
  'tg-event-rows.c',
  'tg-mapping-draft.c',
  'tg-plan-reader.c',
  'tg-column-survey.c',
  'tg-row-profile.c',
  'tg-row-text.c',
  'tg-table-body.c',
  'tg-table-sample.c',
  'tg-table-times.c',
  'tg-table.c',
)
