app_sources += files('tg-page-view.c', 'tg-report-job.c', 'tg-reports-page.c')

app_sources += gnome.compile_resources('tg-reports-resources',
  '../../../ui/reports/reports.gresource.xml',
  source_dir: '../../../ui/reports',
  c_name: 'tg_reports',
)
