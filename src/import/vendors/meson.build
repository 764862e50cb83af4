library_sources += files(
  'tg-dialects.c',
  'tg-json-details.c',
  'tg-odk-columns.c',
  'tg-odk.c',
  'tg-rave-report.c',
  'tg-redcap-text.c',
  'tg-redcap.c',
  'tg-secutrial-export.c',
  'tg-secutrial-forms.c',
  'tg-secutrial-logs.c',
  'tg-target.c',
)
