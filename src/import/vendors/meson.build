library_sources += files(
  'tg-dialects.c',
  'tg-json-details.c',
  'tg-loris.c',
  'tg-odk-columns.c',
  'tg-odk.c',
  'tg-openclinica-users.c',
  'tg-openclinica-workbook.c',
  'tg-openclinica.c',
  'tg-rave-report.c',
  'tg-secutrial-design.c',
  'tg-secutrial-export.c',
  'tg-secutrial-forms.c',
  'tg-secutrial-logs.c',
  'tg-target.c',
)

subdir('redcap')
