library_sources += files(
  'tg-sas-value.c',
  'tg-xpt-member.c',
  'tg-xpt-reader.c',
)
