library_sources += files(
  'tg-blinded-datasets.c',
  'tg-blinding.c',
  'tg-restriction.c',
  'tg-site-limit.c',
  'tg-viewer.c',
)
