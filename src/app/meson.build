app_deps = [
  library_deps,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
]

schema_folder = meson.project_source_root() / 'data/settings'
schema = files(schema_folder / app_id + '.gschema.xml')

# Bundled too, for a program that runs where its schema is not installed.
compiled_schema = custom_target('compiled-schema',
  input: schema,
  output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@', schema_folder],
)
install_data(schema, install_dir: get_option('datadir') / 'glib-2.0/schemas')
gnome.post_install(glib_compile_schemas: true)

app_sources = gnome.compile_resources('tg-ui-resources', '../../ui/ui.gresource.xml',
  source_dir: ['../../ui', '../../icons'],
  dependencies: compiled_schema,
  c_name: 'tg_ui',
)

# A folder includes only those above it in this list.
subdir('models')
subdir('widgets')
subdir('dialogs')
subdir('pages')
subdir('shell')

libapp = static_library('trailglass-app', app_sources,
  c_pch: window_pch,
  override_options: front_end_options,
  dependencies: app_deps,
  include_directories: includes,
)

# Linked whole, so that bundled resources register themselves.
app_dep = declare_dependency(link_whole: libapp, dependencies: [app_deps, trailglass_dep])

trailglass = executable('trailglass', 'tg-main.c', manual_resources,
  dependencies: app_dep,
  install: true,
)
