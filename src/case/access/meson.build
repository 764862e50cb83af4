library_sources += files(
  'tg-blinded-datasets.c',
  'tg-blinding.c',
  'tg-case-access.c',
  'tg-case-accounts.c',
  'tg-masked-log.c',
  'tg-own-trail.c',
  'tg-reader-view.c',
  'tg-restriction.c',
  'tg-sign-in.c',
  'tg-site-limit.c',
  'tg-viewer.c',
)
