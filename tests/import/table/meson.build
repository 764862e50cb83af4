library_tests += {'csv': import_support + files('test-csv.c')}
