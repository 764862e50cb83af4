library_sources += files(
  'tg-masked-log.c',
  'tg-reader-view.c',
  'tg-snapshot.c',
)
