systems_folder = meson.project_source_root() / 'data' / 'systems'
library_sources += gnome.compile_resources('tg-systems-data',
  files(systems_folder / 'systems.gresource.xml'),
  source_dir: systems_folder,
  c_name: 'tg_systems_data',
)

library_sources += files(
  'tg-census.c',
  'tg-governance.c',
  'tg-last-values.c',
  'tg-logging.c',
  'tg-records.c',
  'tg-schedule.c',
  'tg-study-domains.c',
  'tg-study-fields.c',
  'tg-study-items.c',
  'tg-study-milestones.c',
  'tg-study-occurrences.c',
  'tg-study-people.c',
  'tg-study-rows.c',
  'tg-study-sites.c',
  'tg-study-snapshots.c',
  'tg-study-subjects.c',
  'tg-study-visit-table.c',
  'tg-study.c',
  'tg-subject-records.c',
  'tg-values.c',
)
