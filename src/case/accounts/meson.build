library_sources += files(
  'tg-case-access.c',
  'tg-case-accounts.c',
  'tg-lockout.c',
  'tg-own-trail.c',
  'tg-sign-in.c',
)
