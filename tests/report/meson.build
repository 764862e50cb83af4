library_tests += {'listing': files('test-listing.c')}
