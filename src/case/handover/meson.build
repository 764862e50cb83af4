library_sources += files(
  'tg-bag-reader.c',
  'tg-bag-writer.c',
  'tg-case-changes.c',
  'tg-case-conflicts.c',
  'tg-case-handover.c',
  'tg-case-rejoin.c',
  'tg-case-verify.c',
  'tg-index-check.c',
  'tg-new-evidence.c',
  'tg-seal-reading.c',
  'tg-seal-texts.c',
  'tg-seal-writing.c',
)
