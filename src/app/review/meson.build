app_sources += files(
  'tg-coverage-view.c',
  'tg-decisions-page.c',
  'tg-desk.c',
  'tg-entry-dialog.c',
  'tg-finding-detail.c',
  'tg-finding-list.c',
  'tg-finding-row.c',
  'tg-findings-page.c',
  'tg-group-list.c',
  'tg-list-rows.c',
  'tg-queue-listing.c',
  'tg-sign-dialog.c',
  'tg-signature-card.c',
  'tg-tags.c',
)

app_sources += gnome.compile_resources('tg-findings-resources',
  '../../../ui/findings/findings.gresource.xml',
  source_dir: '../../../ui/findings',
  c_name: 'tg_findings',
)
