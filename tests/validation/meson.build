library_tests += {'traceability': files('test-traceability.c')}
