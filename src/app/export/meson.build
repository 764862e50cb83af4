app_sources += files('tg-export-button.c', 'tg-export-bytes.c', 'tg-export-dialog.c')

app_sources += gnome.compile_resources('tg-export-resources',
  '../../../ui/export/export.gresource.xml',
  source_dir: '../../../ui/export',
  c_name: 'tg_export',
)
