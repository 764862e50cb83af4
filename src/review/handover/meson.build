library_sources += files(
  'tg-bag-reader.c',
  'tg-bag-writer.c',
  'tg-entry-authority.c',
  'tg-log-file.c',
  'tg-log-merge.c',
  'tg-minisign.c',
)
