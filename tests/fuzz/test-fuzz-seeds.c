/* Runs each target on its seeds, among which is every input that once broke it. */
#include "fuzz/fuzz-targets.h"
#include "support/tg-test.h"

static void
test_seeds (gconstpointer data)
{
  const FuzzTarget *target = data;
  g_autofree char *folder =
      g_test_build_filename (G_TEST_DIST, "fuzz", "seeds", target->name, NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  guint n_seeds = 0;

  for (const char *name; (name = g_dir_read_name (dir)) != NULL; n_seeds++)
    {
      g_autoptr (GFile) file = g_file_new_build_filename (folder, name, NULL);
      g_autoptr (GBytes) input = g_file_load_bytes (file, NULL, NULL, NULL);

      g_test_message ("%s", name);
      target->run (input);
    }
  g_assert_cmpuint (n_seeds, >, 0);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  for (const FuzzTarget *target = fuzz_targets; target->name != NULL; target++)
    {
      g_autofree char *path = g_strconcat ("/fuzz/", target->name, NULL);

      g_test_add_data_func (path, target, test_seeds);
    }
  return g_test_run ();
}
