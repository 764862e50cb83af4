library_deps += dependency('libarchive', version: '>= 3.6')

library_sources += files(
  'tg-archive.c',
  'tg-checksum-list.c',
  'tg-evidence.c',
  'tg-package-index.c',
  'tg-package-verify.c',
  'tg-package.c',
)
