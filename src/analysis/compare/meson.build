library_deps += dependency('pango')

library_sources += files(
  'tg-affected.c',
  'tg-casebook.c',
  'tg-changes.c',
  'tg-dataset-shape.c',
  'tg-deliveries.c',
  'tg-history.c',
  'tg-line.c',
  'tg-moment.c',
  'tg-sheet.c',
  'tg-text-diff.c',
  'tg-transfer.c',
  'tg-value-diff.c',
  'tg-versions.c',
)
