library_sources += files(
  'tg-redcap-complete.c',
  'tg-redcap-dashboard.c',
  'tg-redcap-forms.c',
  'tg-redcap-log.c',
  'tg-redcap-names.c',
  'tg-redcap-place.c',
  'tg-redcap-tables.c',
  'tg-redcap-text.c',
  'tg-redcap-users.c',
)
