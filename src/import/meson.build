library_deps += [dependency('uchardet'), cc.find_library('m')]

vocabulary_folder = meson.project_source_root() / 'data' / 'vocabularies'
library_sources += gnome.compile_resources('tg-vocabularies',
  files(vocabulary_folder / 'vocabularies.gresource.xml'),
  source_dir: vocabulary_folder,
  c_name: 'tg_vocabularies',
)

library_sources += files(
  'tg-code-page.c',
  'tg-decode.c',
  'tg-encoding.c',
  'tg-event-time.c',
  'tg-file-kind.c',
  'tg-first-spelling.c',
  'tg-import-options.c',
  'tg-mapping-file.c',
  'tg-sink.c',
)

subdir('binary')
subdir('fhir')
subdir('json')
subdir('mapping')
subdir('odm')
subdir('package')
subdir('readers')
subdir('table')
subdir('vendors')
