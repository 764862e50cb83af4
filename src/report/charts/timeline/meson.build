library_sources += files(
  'tg-timeline-axis.c',
  'tg-timeline-chart.c',
  'tg-timeline-events.c',
  'tg-timeline-facts.c',
  'tg-timeline-landmarks.c',
  'tg-timeline-layout.c',
  'tg-timeline-symbols.c',
  'tg-timeline-words.c',
)
