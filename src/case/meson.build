library_sources += files(
  'tg-case-health.c',
  'tg-case.c',
  'tg-incoming.c',
  'tg-index-writer.c',
  'tg-saved-views.c',
  'tg-true-events.c',
)

subdir('accounts')
subdir('blinding')
subdir('handover')
subdir('queue')
subdir('ranking')
subdir('review')
subdir('deliveries')
subdir('entries')
subdir('evidence')
subdir('snapshot')
subdir('cache')
