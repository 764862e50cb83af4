library_sources += files(
  'tg-bag-reader.c',
  'tg-bag-writer.c',
  'tg-case-handover.c',
  'tg-case-verify.c',
  'tg-index-check.c',
  'tg-seal-reading.c',
  'tg-seal-texts.c',
  'tg-seal-writing.c',
)
