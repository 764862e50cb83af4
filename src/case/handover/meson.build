seal_folder = meson.project_source_root() / 'data' / 'seal'
library_sources += gnome.compile_resources('tg-seal-files',
  files(seal_folder / 'seal.gresource.xml'),
  source_dir: seal_folder,
  c_name: 'tg_seal_files',
)

library_sources += files(
  'tg-bag-reader.c',
  'tg-bag-writer.c',
  'tg-case-changes.c',
  'tg-case-conflicts.c',
  'tg-case-handover.c',
  'tg-case-rejoin.c',
  'tg-case-verify.c',
  'tg-index-check.c',
  'tg-new-evidence.c',
  'tg-seal-reading.c',
  'tg-seal-texts.c',
  'tg-seal-writing.c',
)
