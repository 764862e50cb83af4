app_sources += files('tg-selftest-dialog.c')

app_sources += gnome.compile_resources('tg-selftest-resources',
  '../../../ui/selftest/selftest.gresource.xml',
  source_dir: '../../../ui/selftest',
  c_name: 'tg_selftest_ui',
)
