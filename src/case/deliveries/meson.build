library_sources += files(
  'tg-case-deliveries.c',
  'tg-case-import.c',
  'tg-new-findings.c',
)
