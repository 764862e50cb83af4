library_suites += files(
  'test-agreement.c',
  'test-domains.c',
  'test-milestones.c',
  'test-shares.c',
)
