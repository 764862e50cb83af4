library_sources += files(
  'tg-column-widths.c',
  'tg-document.c',
  'tg-flow.c',
  'tg-pages.c',
  'tg-type.c',
)
