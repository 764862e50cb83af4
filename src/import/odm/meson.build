library_deps += dependency('libxml-2.0')

library_sources += files(
  'tg-odm-clinical.c',
  'tg-odm-design.c',
  'tg-odm-envelope.c',
  'tg-odm-event.c',
  'tg-odm-import.c',
  'tg-odm-inform.c',
  'tg-odm-label.c',
  'tg-odm-openclinica-notes.c',
  'tg-odm-openclinica.c',
  'tg-odm-pool.c',
  'tg-odm-query.c',
  'tg-odm-rave.c',
  'tg-odm-reader.c',
  'tg-odm-rows.c',
  'tg-odm-scope.c',
  'tg-odm-trailglass.c',
  'tg-odm-viedoc.c',
  'tg-xml-document.c',
  'tg-xml-node.c',
  'tg-xml-schema.c',
)
