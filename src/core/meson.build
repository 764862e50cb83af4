library_deps += [
  dependency('gio-2.0', version: '>= 2.74'),
  dependency('json-glib-1.0', version: '>= 1.6'),
  dependency('libcrypto'),
  cc.find_library('m', required: false),
]

library_sources += files(
  'tg-arena.c',
  'tg-atomic-file.c',
  'tg-calendar-names.c',
  'tg-column.c',
  'tg-digest.c',
  'tg-durable.c',
  'tg-error.c',
  'tg-event-type.c',
  'tg-i18n.c',
  'tg-ini.c',
  'tg-json.c',
  'tg-language.c',
  'tg-memory.c',
  'tg-parallel.c',
  'tg-retell.c',
  'tg-text.c',
  'tg-time-parse.c',
  'tg-time.c',
  'tg-user-folders.c',
  'tg-zone.c',
)
