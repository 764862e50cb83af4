library_sources += files(
  'tg-check-tables.c',
  'tg-close-out-tables.c',
  'tg-conflicts-table.c',
  'tg-episodes-table.c',
  'tg-event-tables.c',
  'tg-findings-table.c',
  'tg-log-tables.c',
  'tg-log-words.c',
  'tg-patterns-table.c',
  'tg-ranking-table.c',
  'tg-scores-table.c',
  'tg-source-tables.c',
)
