library_sources += files('tg-listing.c')

subdir('export')
subdir('charts')
