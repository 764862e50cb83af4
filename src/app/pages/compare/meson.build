app_sources += files(
  'tg-compare-casebook.c',
  'tg-compare-datasets.c',
  'tg-compare-design.c',
  'tg-compare-history.c',
  'tg-compare-moments.c',
  'tg-compare-page.c',
  'tg-comparison.c',
  'tg-line-detail.c',
  'tg-moment-entry.c',
  'tg-sheet-table.c',
)
