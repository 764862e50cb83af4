library_deps += [
  dependency('gio-2.0', version: '>= 2.74'),
  dependency('libcrypto'),
  cc.find_library('m', required: false),
]

library_sources += files(
  'tg-error.c',
)
