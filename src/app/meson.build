app_deps = [
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
  declare_dependency(compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
    '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  ]),
]

app_sources = files(
  'tg-session.c',
  'tg-worker.c',
)

subdir('scope')
subdir('events')
subdir('review')

libapp = static_library('trailglass-app', app_sources,
  dependencies: [app_deps, library_deps],
  include_directories: includes,
)

# Linked whole, so that bundled resources register themselves.
app_dep = declare_dependency(link_whole: libapp, dependencies: app_deps)
