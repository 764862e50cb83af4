subdir('charts')
subdir('export')
subdir('kinds')
subdir('tables')
