app_sources += files(
  'tg-accessibility.c',
  'tg-focus.c',
  'tg-names.c',
  'tg-shortcuts.c',
  'tg-text-scale.c',
)
