library_tests += {'listing': files('test-listing.c')}
library_tests += {'scores': files('test-scores.c') + case_fixture}
library_tests += {'timeline-chart': files('test-timeline-chart.c')}

subdir('export')
subdir('kinds')
