library_deps += dependency('pangocairo')

library_sources += files(
  'tg-activity-chart.c',
  'tg-axis.c',
  'tg-canvas.c',
  'tg-chart-file.c',
  'tg-chart.c',
  'tg-episode-chart.c',
  'tg-funnel-chart.c',
  'tg-gauge-chart.c',
  'tg-heat-chart.c',
  'tg-overview.c',
  'tg-palette.c',
  'tg-periods.c',
  'tg-plot-columns.c',
  'tg-plot-rows.c',
  'tg-plot.c',
  'tg-ranking-chart.c',
  'tg-score-charts.c',
  'tg-score-matrix-draw.c',
  'tg-score-matrix.c',
  'tg-score-words.c',
  'tg-status-charts.c',
)

subdir('timeline')
subdir('patterns')
