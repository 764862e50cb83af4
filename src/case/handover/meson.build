library_sources += files(
  'tg-case-handover.c',
  'tg-holdings.c',
  'tg-index-check.c',
  'tg-seal-reading.c',
  'tg-seal-texts.c',
  'tg-seal-writing.c',
)
