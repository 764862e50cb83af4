blinding_folder = meson.project_source_root() / 'data' / 'blinding'
library_sources += gnome.compile_resources('tg-blinding-words',
  files(blinding_folder / 'blinding.gresource.xml'),
  source_dir: blinding_folder,
  c_name: 'tg_blinding_words',
)

library_sources += files(
  'tg-blinded-datasets.c',
  'tg-blinded-events.c',
  'tg-blinded-names.c',
  'tg-blinding-changes.c',
  'tg-blinding-rules.c',
  'tg-blinding.c',
  'tg-package-plans.c',
  'tg-restriction.c',
  'tg-site-limit.c',
  'tg-treatment.c',
  'tg-viewer.c',
)
