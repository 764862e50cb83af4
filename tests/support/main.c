/* Runs the suite whose source file the first argument names. The rest go to the suite. */
#include "support/tg-test.h"

int
main (int argc, char **argv)
{
  const TgTestSuite *suite = argc > 1 ? tg_test_find_suite (argv[1]) : NULL;

  if (suite == NULL)
    {
      g_printerr ("Name a suite by its file, such as tests/core/test-time.c.\n");
      return 2;
    }
  argv[1] = argv[0];
  return suite->run (argc - 1, argv + 1);
}
