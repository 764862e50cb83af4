library_sources += files(
  'tg-column-survey.c',
  'tg-csv-reader.c',
  'tg-csv-scanner.c',
  'tg-event-rows.c',
  'tg-input-table.c',
  'tg-mapping-proposal.c',
  'tg-plan-reader.c',
  'tg-row-profile.c',
  'tg-row-text.c',
  'tg-table-body.c',
  'tg-table-sample.c',
  'tg-table-times.c',
)
