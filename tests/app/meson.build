window_fixtures += files(
  'manual-pictures.c',
  'window-driver.c',
  'window-tour.c',
)

subdir('dialogs')
subdir('pages')
subdir('shell')
subdir('widgets')
subdir('models')
