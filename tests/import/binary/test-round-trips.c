/* Properties of every container: what is written is read back, and a file that is cut short never
 * passes for a whole one without a word. */
#include "import/binary/sample-table.h"
#include "import/import-support.h"

#define N_SEEDS 40

/* Enough for several batches of sas7bdat and many chunks of XML. */
#define MANY_ROWS 12000

typedef struct
{
  const char *name;
  GBytes *(*write) (const SampleTable *table);
  gboolean ends_with_any_row; /* A cut can leave a sound file. */
} Container;

static const Container containers[] = {
  { "xpt5", sample_table_write_xpt5, TRUE },
  { "xpt8", sample_table_write_xpt8, TRUE },
  { "sas7bdat", sample_table_write_sas7bdat, FALSE },
  { "sas7bdat-compressed", sample_table_write_sas7bdat_compressed, FALSE },
  { "xlsx", sample_table_write_xlsx, FALSE },
  { "xlsx-inline", sample_table_write_xlsx_inline, FALSE },
  { "dataset-json", sample_table_write_dataset_json, FALSE },
  { "dataset-ndjson", sample_table_write_dataset_ndjson, FALSE },
};

static void
assert_holds (const TgTrail *trail, const SampleTable *table)
{
  const TgDataset *dataset = tg_trail_get_dataset (trail, 0);

  g_assert_cmpuint (tg_dataset_get_n_rows (dataset), ==, table->n_rows);
  g_assert_cmpuint (tg_dataset_get_n_columns (dataset), ==, table->n_columns);
  for (guint i = 0; i < table->n_rows * table->n_columns; i++)
    {
      const char *cell =
          tg_dataset_get_cell (dataset, i / table->n_columns, (int) (i % table->n_columns));

      g_assert_cmpstr (cell != NULL && *cell != '\0' ? cell : NULL, ==, table->cells[i]);
    }
}

static void
test_read_back (gconstpointer data)
{
  const Container *container = data;

  for (guint32 seed = 0; seed < N_SEEDS; seed++)
    {
      g_autoptr (SampleTable) table = sample_table_new (seed, seed == 0 ? MANY_ROWS : seed);
      g_autoptr (GBytes) bytes = container->write (table);
      g_autoptr (GError) error = NULL;
      g_autoptr (TgTrail) trail = import_try_read ("table.bin", NULL, bytes, NULL, &error);

      g_test_message ("seed %u", seed);
      g_assert_no_error (error);
      assert_holds (trail, table);
    }
}

static void
test_cut (gconstpointer data)
{
  static const TgImportOptions no_options;
  const Container *container = data;
  g_autoptr (SampleTable) table = sample_table_new (7, 30);
  g_autoptr (GBytes) whole = container->write (table);
  guint n_refused = 0;

  for (gsize length = 80; length + 2 < g_bytes_get_size (whole); length += 80)
    {
      g_autoptr (GBytes) cut = g_bytes_new (g_bytes_get_data (whole, NULL), length);
      const TgInput input = { .path = "table.bin", .bytes = cut, .options = &no_options };
      g_autoptr (TgTrail) trail = tg_reader_for_input (&input) != NULL
                                      ? import_try_read (input.path, NULL, cut, NULL, NULL)
                                      : NULL;
      g_autofree char *notes = trail != NULL ? import_list_notes (trail) : NULL;

      n_refused += trail == NULL;
      if (trail == NULL)
        continue;
      g_assert_true (container->ends_with_any_row);
      tg_assert_contains (notes, "a cut there would not show");
    }
  g_assert_cmpuint (n_refused, >, 10);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (containers); i++)
    {
      g_autofree char *read_back = g_strconcat ("/import/read-back/", containers[i].name, NULL);
      g_autofree char *cut = g_strconcat ("/import/cut/", containers[i].name, NULL);

      g_test_add_data_func (read_back, &containers[i], test_read_back);
      g_test_add_data_func (cut, &containers[i], test_cut);
    }
  return g_test_run ();
}
