app_sources += files(
  'tg-matrix-view.c',
  'tg-score-detail.c',
  'tg-score-notes.c',
  'tg-scorecards-page.c',
)
