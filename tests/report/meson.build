subdir('charts')
subdir('export')
subdir('kinds')
