app_sources += files(
  'tg-casebook-tab.c',
  'tg-profile-cards.c',
  'tg-profile-content.c',
  'tg-profile-lists.c',
  'tg-profile-page.c',
  'tg-profile-summary.c',
  'tg-story-card.c',
)
