library_tests += {'json': import_support + files('test-json.c')}
