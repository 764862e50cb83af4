library_sources += files(
  'tg-episode-words.c',
  'tg-finding-entries.c',
  'tg-own-findings.c',
  'tg-queue-episode.c',
  'tg-queue-gaps.c',
  'tg-queue-item.c',
  'tg-queue-tally.c',
  'tg-queue-view.c',
  'tg-queue.c',
  'tg-requests.c',
  'tg-saved-check.c',
  'tg-signed-ids.c',
)
