/* An array keeps its numbers wherever it lies. */
#include "core/tg-array.h"
#include "support/tg-test.h"

#include <glib/gstdio.h>

#define N_NUMBERS (3 << 19)
#define BATCH 50000

static void
assert_counts (const guint32 *numbers, guint length)
{
  guint n_right = 0;

  while (n_right < length && numbers[n_right] == n_right)
    n_right++;
  g_assert_cmpuint (n_right, ==, length);
}

static guint32 *
count_and_spill (const char *folder)
{
  guint32 *numbers = NULL;

  tg_arrays_spill_to (folder, 0);
  for (guint length = 0; length < N_NUMBERS;)
    {
      numbers = tg_array_grow (numbers, (length + BATCH) * sizeof *numbers);
      g_assert_cmpuint (numbers[length + BATCH - 1], ==, 0);
      for (guint i = 0; i < BATCH; i++, length++)
        numbers[length] = length;
      tg_array_spill_head (numbers, length * sizeof *numbers);
    }
  tg_array_spill (numbers);
  tg_arrays_spill_to (NULL, 0);
  return numbers;
}

static gboolean
maps_a_file_in (const char *folder)
{
  g_autofree char *maps = NULL;

  return g_file_get_contents ("/proc/self/maps", &maps, NULL, NULL)
         && strstr (maps, folder) != NULL;
}

static void
test_spill (void)
{
  g_autofree char *folder = tg_test_scratch_path ("spilled");
  guint32 *numbers;

  g_assert_no_errno (g_mkdir (folder, 0700));
  numbers = count_and_spill (folder);
  g_assert_true (maps_a_file_in ("/spilled/"));
  numbers = tg_array_grow (numbers, tg_array_get_size (numbers) + 1);
  assert_counts (numbers, N_NUMBERS);
  tg_array_unref (numbers);
  g_assert_false (maps_a_file_in ("/spilled/"));
  g_assert_no_errno (g_rmdir (folder));
}

static void
test_nowhere_to_spill (void)
{
  g_autofree char *folder = tg_test_scratch_path ("absent");
  tg_auto_array guint32 *numbers = count_and_spill (folder);

  assert_counts (numbers, N_NUMBERS);
}

static void
test_copy_on_write (void)
{
  g_autofree char *path = tg_test_scratch_path ("numbers");
  const gsize size = TG_LARGE_ARRAY_BYTES;
  tg_auto_array guint32 *first = count_and_spill (NULL);
  tg_auto_array guint32 *second = tg_array_reserve (tg_array_ref (first), 0);
  g_autoptr (TgArrayFile) written = tg_array_file_create (path);
  g_autoptr (TgArrayFile) read = NULL;
  tg_auto_array guint32 *mapped = NULL;
  tg_auto_array guint32 *third = NULL;

  second[1] = 7;
  g_assert_true (tg_array_file_write (written, 0, first, size));
  read = tg_array_file_open (path);
  mapped = tg_array_new_mapped ((TgExtent){ 0 }, (TgExtent){ read, 0, size });
  third = tg_array_reserve (tg_array_new_mapped ((TgExtent){ 0 }, (TgExtent){ read, 0, size }), 0);
  third[1] = 7;
  assert_counts (mapped, size / sizeof *mapped);
  g_assert_cmpuint (mapped[size / sizeof *mapped + 1], ==, 0); /* Padding, past the file's end. */
  g_assert_true (tg_array_files_are_unchanged ());
}

static void
test_unmappable (void)
{
  g_autoptr (TgArrayFile) file = tg_array_file_open ("/dev/null");

  g_assert_null (
      tg_array_new_mapped ((TgExtent){ 0 }, (TgExtent){ file, 0, TG_LARGE_ARRAY_BYTES }));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/array/spill", test_spill);
  g_test_add_func ("/array/nowhere-to-spill", test_nowhere_to_spill);
  g_test_add_func ("/array/copy-on-write", test_copy_on_write);
  g_test_add_func ("/array/unmappable", test_unmappable);
  return g_test_run ();
}
