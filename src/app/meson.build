app_deps = [
  library_deps,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
]

app_sources = files(
  'checking/tg-checking.c',
  'checking/tg-page-slot.c',
  'checking/tg-waiting-view.c',
  'events/tg-event-detail.c',
  'events/tg-event-line.c',
  'events/tg-events-page.c',
  'scope/tg-filter-picker.c',
  'scope/tg-scope-bar.c',
  'tg-application.c',
  'tg-case-view.c',
  'tg-file-choice.c',
  'tg-session.c',
  'tg-window.c',
  'tg-work.c',
  'welcome/tg-import-question.c',
  'welcome/tg-opening.c',
  'welcome/tg-recent.c',
  'welcome/tg-welcome.c',
  'widgets/tg-blank-list.c',
  'widgets/tg-chart-area.c',
  'widgets/tg-chart-view.c',
  'widgets/tg-marked-text.c',
  'widgets/tg-progress-dialog.c',
  'widgets/tg-table-keys.c',
  'widgets/tg-table-view-export.c',
  'widgets/tg-table-view.c',
  'widgets/tg-text-question.c',
  'widgets/tg-widgets.c',
  'widgets/tg-wrap-box.c',
)

app_sources += gnome.compile_resources('tg-pages-resources', '../../ui/pages/pages.gresource.xml',
  source_dir: '../../ui/pages',
  c_name: 'tg_pages',
)

app_sources += gnome.compile_resources('tg-shell-resources', '../../ui/shell.gresource.xml',
  source_dir: ['../../ui', '../../icons'],
  c_name: 'tg_shell',
)

subdir('habits')
subdir('help')
subdir('accessibility')
subdir('export')
subdir('access')
subdir('plan')
subdir('sources')
subdir('overview')
subdir('compare')
subdir('reports')
subdir('review')
subdir('scorecards')
subdir('selftest')
subdir('timeline')

libapp = static_library('trailglass-app', app_sources,
  dependencies: app_deps,
  include_directories: includes,
)

# Linked whole, so that bundled resources register themselves.
app_dep = declare_dependency(link_whole: libapp, dependencies: [app_deps, trailglass_dep])

trailglass = executable('trailglass', 'tg-main.c', manual_resources,
  dependencies: app_dep,
  install: true,
)
