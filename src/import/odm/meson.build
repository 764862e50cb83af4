library_deps += dependency('libxml-2.0')

vocabulary_folder = meson.project_source_root() / 'data' / 'vocabularies'
library_sources += gnome.compile_resources('tg-vocabularies',
  files(vocabulary_folder / 'vocabularies.gresource.xml'),
  source_dir: vocabulary_folder,
  c_name: 'tg_vocabularies',
)

library_sources += files(
  'tg-odm-clinical.c',
  'tg-odm-design.c',
  'tg-odm-event.c',
  'tg-odm-import.c',
  'tg-odm-openclinica.c',
  'tg-odm-pool.c',
  'tg-odm-rave.c',
  'tg-odm-reader.c',
  'tg-odm-rows.c',
  'tg-vocabulary.c',
  'tg-xml-document.c',
  'tg-xml-node.c',
  'tg-xml-text.c',
)
