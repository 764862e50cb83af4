library_deps += dependency('pangocairo')
library_sources += files('tg-activity-chart.c')
