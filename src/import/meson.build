library_deps += [dependency('uchardet'), cc.find_library('m')]

library_sources += files(
  'tg-decode.c',
  'tg-code-page.c',
  'tg-import-options.c',
  'tg-readers.c',
  'tg-sink.c',
  'tg-vocabulary.c',
)

vocabulary_folder = meson.project_source_root() / 'data' / 'vocabularies'
library_sources += gnome.compile_resources('tg-vocabularies',
  files(vocabulary_folder / 'vocabularies.gresource.xml'),
  source_dir: vocabulary_folder,
  c_name: 'tg_vocabularies',
)

subdir('package')
subdir('mapping')
subdir('table')
subdir('vendors')
subdir('binary')
subdir('json')
subdir('odm')
subdir('fhir')
