library_tests += {'listing': files('test-listing.c')}
library_tests += {'scores': files('test-scores.c') + case_fixture}
