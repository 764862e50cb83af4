library_sources += files(
  'tg-need.c',
)

subdir('checks')
subdir('compare')
subdir('episodes')
subdir('fitness')
subdir('indicators')
subdir('proposals')
subdir('timeline')
subdir('patterns')
subdir('statistics')
