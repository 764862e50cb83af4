library_sources += files('tg-listing.c')

subdir('charts')
