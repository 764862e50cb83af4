window_fixtures += files(
  'window-driver.c',
  'window-tour.c',
)

subdir('dialogs')
subdir('pages')
subdir('shell')
subdir('widgets')
subdir('models')
