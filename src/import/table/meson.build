layout_folder = meson.project_source_root() / 'data' / 'layouts'
library_sources += gnome.compile_resources('tg-layouts',
  files(layout_folder / 'layouts.gresource.xml'),
  source_dir: layout_folder,
  c_name: 'tg_layouts',
)

library_sources += files(
  'tg-csv-reader.c',
  'tg-csv-scanner.c',
  'tg-layout.c',
  'tg-plan-reader.c',
  'tg-table-body.c',
  'tg-table-events.c',
  'tg-table-times.c',
  'tg-table.c',
)
