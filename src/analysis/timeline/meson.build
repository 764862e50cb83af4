library_sources += files(
  'tg-event-kind.c',
  'tg-lane.c',
  'tg-time-step.c',
  'tg-timeline-access.c',
  'tg-timeline-landmarks.c',
  'tg-timeline-path.c',
  'tg-timeline-split.c',
  'tg-timeline-subject.c',
  'tg-timeline.c',
)
