library_sources += files(
  'tg-entry-authority.c',
  'tg-log-file.c',
  'tg-log-merge.c',
)
