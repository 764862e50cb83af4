project('trailglass', 'c',
  version: '0.2.0',
  license: 'Apache-2.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'optimization=2', 'debug=false'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'org.trailglass.Trailglass'

config = configuration_data()
config.set_quoted('TG_APP_ID', app_id)
config.set_quoted('TG_VERSION', meson.project_version())
config.set_quoted('TG_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  '-pipe',
  '-D_GNU_SOURCE',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DG_LOG_DOMAIN="Trailglass"',
  cc.get_supported_arguments(
    '-Wcast-align',
    '-Wduplicated-cond',
    '-Wformat=2',
    '-Wimplicit-fallthrough',
    '-Wlogical-op',
    '-Wmissing-declarations',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks take what their signal passes, used or not.
    '-Wno-unused-parameter',
  ),
  language: 'c',
)

# The library is only ever linked statically, so its own calls may be inlined.
add_project_arguments(cc.get_supported_arguments('-fno-semantic-interposition'), language: 'c')

# Each program keeps only the parts of the library that it calls.
add_project_arguments(cc.get_supported_arguments('-ffunction-sections', '-fdata-sections'),
  language: 'c',
)
add_project_link_arguments(cc.get_supported_link_arguments('-Wl,--gc-sections'), language: 'c')

# The front ends spend their time in the library and in GTK, so they are built the quicker way.
front_end_options = get_option('optimization') == '2' ? ['optimization=1'] : []

includes = include_directories('.', 'src')
library_pch = meson.project_source_root() / 'src/pch/library.h'
window_pch = meson.project_source_root() / 'src/pch/window.h'

subdir('po')
subdir('data/desktop')
subdir('icons')
subdir('src')
subdir('data/commands')

install_subdir('docs',
  install_dir: get_option('datadir') / 'doc/trailglass/manual',
  strip_directory: true,
)
gnome.post_install(
  gtk_update_icon_cache: true,
  update_desktop_database: true,
  update_mime_database: true,
)

if get_option('tests')
  subdir('tests')
  subdir('benchmarks')
endif
