library_sources += files(
  'tg-import-options.c',
  'tg-sink.c',
)

subdir('package')
subdir('table')
subdir('binary')
subdir('odm')
