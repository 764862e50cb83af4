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

app_sources += files(
  'tg-about.c',
  'tg-column-memory.c',
  'tg-main-menu.c',
  'tg-preferences.c',
  'tg-settings.c',
  'tg-shelf-keeper.c',
  'tg-shelf-menu.c',
)

app_sources += gnome.compile_resources('tg-habits-resources',
  '../../../ui/habits/habits.gresource.xml',
  source_dir: '../../../ui/habits',
  dependencies: compiled_schema,
  c_name: 'tg_habits',
)
