app_sources += files(
  'tg-matrix-view.c',
  'tg-measuring.c',
  'tg-score-detail.c',
  'tg-score-notes.c',
  'tg-scorecards-page.c',
)

app_sources += gnome.compile_resources('tg-scores-resources',
  '../../../ui/scores/scores.gresource.xml',
  source_dir: '../../../ui/scores',
  c_name: 'tg_scores',
)
