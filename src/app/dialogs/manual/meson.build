app_deps += dependency('md4c')

# docs/ is part of the program, so the manual is never missing and never of another version.
manual_resources = custom_target('tg-manual-resources',
  output: 'tg-manual-resources.c',
  depfile: 'tg-manual-resources.d',
  command: [
    find_program('bundle-manual.py'),
    find_program('glib-compile-resources'),
    meson.project_source_root() / 'docs',
    '@OUTPUT@',
    '@DEPFILE@',
  ],
)

app_sources += files(
  'tg-help.c',
  'tg-manual-text.c',
  'tg-manual-window.c',
  'tg-manual.c',
)
