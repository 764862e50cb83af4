library_deps += dependency('libarchive', version: '>= 3.6')

library_sources += files(
  'tg-archive.c',
  'tg-evidence.c',
  'tg-package.c',
)
