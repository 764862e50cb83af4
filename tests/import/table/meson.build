library_suites += files(
  'test-csv.c',
  'test-encodings.c',
  'test-mapping.c',
  'test-pieces.c',
  'test-resaved.c',
  'test-saved-by-programs.c',
  'test-shapes.c',
  'test-table-times.c',
)
