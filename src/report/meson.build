library_sources += files('tg-listing.c', 'tg-own-trail-listing.c')

subdir('export')
subdir('charts')
subdir('pdf')
subdir('kinds')
