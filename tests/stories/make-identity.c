/* make-identity ID NAME PASSPHRASE: an identity that is cheap to unlock again and again. */
#include "support/tg-test.h"

int
main (int argc, char **argv)
{
  g_assert_cmpint (argc, ==, 4);
  tg_identity_free (tg_test_create_identity (argv[1], argv[2], argv[3]));
  return 0;
}
