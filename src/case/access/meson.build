library_sources += files(
  'tg-case-access.c',
  'tg-viewer.c',
)
