layout_folder = meson.project_source_root() / 'data' / 'layouts'
library_sources += gnome.compile_resources('tg-layout-files',
  files(layout_folder / 'layouts.gresource.xml'),
  source_dir: layout_folder,
  c_name: 'tg_layout_files',
)

library_sources += files(
  'tg-actions.c',
  'tg-aliases.c',
  'tg-header-zone.c',
  'tg-layout.c',
  'tg-layouts.c',
  'tg-mapping.c',
  'tg-table-rule.c',
  'tg-vocabulary.c',
)
