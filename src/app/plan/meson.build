app_sources += files(
  'tg-draft-dialog.c',
  'tg-name-list.c',
  'tg-plan-checks-tab.c',
  'tg-plan-controls.c',
  'tg-plan-editor.c',
  'tg-plan-history-tab.c',
  'tg-plan-layout.c',
  'tg-plan-leaving.c',
  'tg-plan-list-tabs.c',
  'tg-plan-page.c',
  'tg-plan-picker.c',
  'tg-plan-review.c',
  'tg-plan-settings-tabs.c',
)

plan_ui_folder = meson.project_source_root() / 'ui' / 'plan'
app_sources += gnome.compile_resources('tg-plan-resources',
  files(plan_ui_folder / 'plan.gresource.xml'),
  source_dir: plan_ui_folder,
  c_name: 'tg_plan_ui',
)
