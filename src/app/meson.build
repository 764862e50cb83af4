app_deps = [
  trailglass_dep,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
]

app_sources = files(
  'events/tg-event-detail.c',
  'events/tg-event-line.c',
  'events/tg-events-page.c',
  'review/tg-decisions-page.c',
  'review/tg-findings-page.c',
  'review/tg-sign-dialog.c',
  'review/tg-signature-card.c',
  'scope/tg-filter-picker.c',
  'scope/tg-scope-bar.c',
  'tg-work.c',
  'widgets/tg-table-view.c',
  'widgets/tg-widgets.c',
)

app_sources += gnome.compile_resources('tg-pages-resources', '../../ui/pages/pages.gresource.xml',
  source_dir: '../../ui/pages',
  c_name: 'tg_pages',
)

libapp = static_library('trailglass-app', app_sources, dependencies: app_deps)
