app_sources += files(
  'tg-breadcrumb.c',
  'tg-timeline-page.c',
  'tg-timeline-view.c',
  'tg-view-memory.c',
)

app_sources += gnome.compile_resources('tg-timeline-resources',
  '../../../ui/timeline/timeline.gresource.xml',
  source_dir: '../../../ui/timeline',
  c_name: 'tg_timeline_ui',
)
