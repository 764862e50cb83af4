library_sources += files(
  'tg-case-import.c',
  'tg-case-reading.c',
  'tg-case-verify.c',
  'tg-case.c',
  'tg-manifest.c',
  'tg-snapshot.c',
)
