selftest_folder = meson.project_source_root() / 'data' / 'selftest'
library_sources += gnome.compile_resources('tg-selftest-cases',
  files(selftest_folder / 'selftest.gresource.xml'),
  source_dir: selftest_folder,
  c_name: 'tg_selftest_cases',
)

library_sources += files(
  'tg-known-cases.c',
  'tg-scenario-loop.c',
  'tg-scenario.c',
  'tg-selftest-checks.c',
  'tg-selftest-episodes.c',
  'tg-selftest-readers.c',
  'tg-selftest-report.c',
  'tg-selftest-scratch.c',
  'tg-selftest-signatures.c',
  'tg-selftest-statistics.c',
  'tg-selftest-system.c',
  'tg-selftest-tampering.c',
  'tg-selftest.c',
  'tg-trail-text.c',
)
