# Each folder adds its sources and libraries. A folder includes only those above it in this list.
library_sources = []
library_deps = []

subdir('core')
subdir('table')
subdir('store')
subdir('import')
subdir('plan')
subdir('study')
subdir('analysis')
subdir('identity')
subdir('log')
subdir('decisions')
subdir('case')
subdir('report')
subdir('sample')
subdir('selftest')

# What a case's cache knows this build by.
library_sources += custom_target('source-digest',
  output: 'tg-source-digest.c',
  depfile: 'tg-source-digest.d',
  command: [
    find_program('../scripts/digest-sources'), '@OUTPUT@', '@DEPFILE@',
    cc.get_id(), cc.version(), host_machine.cpu_family(), get_option('optimization'),
  ],
)

if get_option('b_sanitize') == 'thread'
  library_sources += files('../tests/sanitizers/glib-locks.c')
endif

libtrailglass = static_library('trailglass', library_sources,
  c_pch: library_pch,
  dependencies: library_deps,
  include_directories: includes,
)

# Linked whole, so that bundled resources register themselves.
trailglass_dep = declare_dependency(
  link_whole: libtrailglass,
  dependencies: library_deps,
  include_directories: includes,
)

subdir('cli')
subdir('app')
