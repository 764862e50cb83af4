library_tests += {'xpt': import_support + files('test-xpt.c')}
