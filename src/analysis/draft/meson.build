library_sources += files(
  'tg-plan-diff.c',
  'tg-plan-text.c',
  'tg-proposal.c',
)
