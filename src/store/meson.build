library_deps += [
  dependency('sqlite3'),
  dependency('libzstd'),
  dependency('libxxhash'),
]

library_sources += files(
  'tg-blocks.c',
  'tg-cell.c',
  'tg-dataset.c',
  'tg-design.c',
  'tg-dictionary.c',
  'tg-earlier.c',
  'tg-fields.c',
  'tg-filter-text.c',
  'tg-filter.c',
  'tg-find-events.c',
  'tg-index.c',
  'tg-query.c',
  'tg-replay.c',
  'tg-select.c',
  'tg-sort.c',
  'tg-source.c',
  'tg-status.c',
  'tg-trail-builder.c',
  'tg-trail.c',
  'tg-vector.c',
  'tg-week.c',
)
