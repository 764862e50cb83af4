app_sources += files(
  'tg-action-words.c',
  'tg-import-assistant.c',
  'tg-import-question.c',
  'tg-mapping-form.c',
  'tg-mapping-preview.c',
  'tg-reading-dialog.c',
  'tg-reading-rows.c',
)
