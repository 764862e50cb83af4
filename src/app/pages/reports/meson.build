app_sources += files(
  'tg-page-view.c',
  'tg-report-job.c',
  'tg-reports-page.c',
)
