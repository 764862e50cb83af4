app_sources += files(
  'tg-deliveries-view.c',
  'tg-fitness-view.c',
  'tg-import-assistant.c',
  'tg-mapping-form.c',
  'tg-mapping-preview.c',
  'tg-reading-dialog.c',
  'tg-reading-rows.c',
  'tg-record-view.c',
  'tg-sources-page.c',
)

sources_ui_folder = meson.project_source_root() / 'ui' / 'sources'
app_sources += gnome.compile_resources('tg-sources-resources',
  files(sources_ui_folder / 'sources.gresource.xml'),
  source_dir: sources_ui_folder,
  c_name: 'tg_sources_ui',
)
