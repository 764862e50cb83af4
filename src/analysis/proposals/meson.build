drafting_folder = meson.project_source_root() / 'data' / 'drafting'
library_sources += gnome.compile_resources('tg-drafting',
  files(drafting_folder / 'drafting.gresource.xml'),
  source_dir: drafting_folder,
  c_name: 'tg_drafting',
)

library_sources += files(
  'tg-activity-table.c',
  'tg-catalog-match.c',
  'tg-catalog.c',
  'tg-draft-deeds.c',
  'tg-draft-gains.c',
  'tg-draft-items.c',
  'tg-draft-people.c',
  'tg-draft-schedule.c',
  'tg-draft-systems.c',
  'tg-draft-zones.c',
  'tg-draft.c',
  'tg-plan-diff.c',
  'tg-plan-extension.c',
  'tg-proposal.c',
  'tg-visit-days.c',
  'tg-zone-table.c',
)
