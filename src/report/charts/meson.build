library_deps += dependency('pangocairo')
library_sources += files(
  'tg-activity-chart.c',
  'tg-axis.c',
  'tg-canvas.c',
  'tg-chart-file.c',
  'tg-chart.c',
  'tg-palette.c',
  'tg-periods.c',
  'tg-plot-columns.c',
  'tg-plot-rows.c',
  'tg-plot.c',
)

subdir('timeline')
