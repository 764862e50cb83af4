library_suites += files(
  'test-cli.c',
  'test-export-command.c',
)
