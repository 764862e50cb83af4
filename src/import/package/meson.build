library_sources += files(
  'tg-archive-kind.c',
  'tg-archive.c',
  'tg-checksum-list.c',
  'tg-evidence.c',
  'tg-member-names.c',
  'tg-package-index.c',
  'tg-package-verify.c',
  'tg-package.c',
  'tg-split-archive.c',
  'tg-windows-checksums.c',
  'tg-zip-directory.c',
  'tg-zip-member.c',
)
