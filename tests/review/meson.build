review_fixture = files('tg-log-fixture.c')

library_tests += {
  'review-decision': files('test-decision.c') + review_fixture,
  'review-identity': files('test-identity.c') + review_fixture,
  'review-log': files('test-log.c') + review_fixture,
  'review-long-log': files('test-long-log.c') + review_fixture,
  'review-tampering': files('test-tampering.c') + review_fixture,
}
