/* A table that is read in pieces, however small, gives just what reading it row by row gives. */
#include "import/import-support.h"
#include "import/table/tg-event-pieces.h"
#include "store/tg-trail-differences.h"

#define HEADER "timestamp,site,site_label,subject,item,type,old_value,new_value,reason,user,shift"
#define N_ROWS 300

typedef struct
{
  const char *line_end;
  guint odd_share;          /* One row in so many is odd; 0 for none. */
  gboolean is_newest_first; /* Ties then go by the rows' numbers, backwards. */
  const char *blank;
  const char *tail;
  gboolean fails;
} Table;

/* Each follows a time. Several look like rows from the middle of a cell on. */
static const char *const odd_rows[] = {
  ",1,One,S1,I1,ITEM_VALUE_MODIFIED,1,2,\"two\nlines\",u1,",
  ",1,One,S1,I1,,,3,\"a\n2024-01-01T00:00:00Z,7,Ghost,S7,I7,Haunted,,7,,ghost,\n\n\",u1,",
  ",1,One,S1,I1,,,\"\n\",\"\n\"\"\n\",u1,night",
  ",2,Two,S2,I1,,,5\" tall,,u2,",
  ",2,Two,S2,I1,,,\"6\" wide\",,u2,",
  ",3,Three,S3,I2,Frobnicated,,1,,u3,",
  ",3,Drei,S3,I2,Twiddled,,1,,u3,",
  ",1,One,S1,I1,,,4,,u1",
  ",1,One,S1,I1,,,4,,u1,,extra",
  " Mars,1,One,S1,I1,,,4,,u1,",
  (",1,One,S1,I1,,,4,,u1,\n\n,,,\n" HEADER),
};

static GBytes *
make_text (const Table *table)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (20);
  GString *text = g_string_new (HEADER);

  for (guint i = 0; i < N_ROWS; i++)
    {
      const guint minute = (table->is_newest_first ? N_ROWS - i : i) / 3;
      const int value = g_rand_int_range (random, 0, 4);

      g_string_append_printf (text, "%s2024-03-01T%02u:%02u:00", table->line_end, minute / 60,
                              minute % 60);
      if (table->odd_share > 0 && g_rand_int_range (random, 0, (int) table->odd_share) == 0)
        g_string_append (text, odd_rows[g_rand_int_range (random, 0, G_N_ELEMENTS (odd_rows))]);
      else
        g_string_append_printf (text, "Z,%u,Site %u,S%u,I1,,%s,%d,,u1,%s", i / 40, i / 25, i / 9,
                                table->blank, value, value > 1 ? "2" : table->blank);
    }
  return g_string_free_to_bytes (g_string_append (text, table->tail));
}

static TgTrail *
read_in_pieces (GBytes *text, guint n_rows, GError **error)
{
  const TgImportOptions options = { .subjects_per_site = g_bytes_get_size (text) % 2 == 0 };
  TgTrail *trail;

  tg_event_pieces_set_rows (n_rows);
  trail = import_try_read ("a.csv", NULL, text, &options, error);
  tg_event_pieces_set_rows (TG_ROWS_PER_PIECE);
  return trail;
}

static void
assert_same (const TgTrail *truth, const TgTrail *other)
{
  const TgTrailDifferences differences = tg_trail_count_differences (truth, other), none = { 0 };
  const GArray *rejections = tg_trail_get_source (truth, 0)->rejections;
  g_autofree char *notes = import_list_notes (truth);

  g_assert_cmpmem (&differences, sizeof differences, &none, sizeof none);
  assert_listing (import_list_notes (other), notes);
  for (guint i = 0; i < rejections->len; i++)
    g_assert_cmpuint (
        g_array_index (tg_trail_get_source (other, 0)->rejections, TgRejection, i).location.line,
        ==, g_array_index (rejections, TgRejection, i).location.line);

  /* The order of fields, and so of findings, follows the codes. */
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    g_assert_true (
        tg_text_equal (tg_dictionary_get_bytes (tg_trail_get_dictionary (truth, column)),
                       tg_dictionary_get_bytes (tg_trail_get_dictionary (other, column))));
}

static void
test_same_as_rows (void)
{
  static const Table tables[] = {
    { "\n", 0, FALSE, "", "\n", FALSE },
    { "\r\n", 0, TRUE, "NA", "", FALSE },
    { "\r\r\n", 30, FALSE, "", "\n\n", FALSE },
    { "\r", 30, TRUE, "", "\r", FALSE },
    { "\n", 3, FALSE, "", "\n", FALSE },
    { "\r\n", 8, TRUE, "", "\n", FALSE },
    { "\n", 30, FALSE, "", "\n2024-03-02T00:00:00Z,1,One", TRUE },
    { "\n", 0, FALSE, "", "\n2024-03-02T00:00:00Z,1,One,S1,I1,,,\"4,,u1,\n", TRUE },
  };
  static const guint sizes[] = { 1, 2, 7, 40 };

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    {
      g_autoptr (GBytes) text = make_text (&tables[i]);
      g_autoptr (GError) expected = NULL;
      g_autoptr (TgTrail) truth = read_in_pieces (text, 0, &expected);

      g_assert_cmpint (truth == NULL, ==, tables[i].fails);
      g_assert_true (truth == NULL || tg_trail_get_n_rows (truth) > N_ROWS * 3 / 4);
      for (gsize j = 0; j < G_N_ELEMENTS (sizes); j++)
        {
          g_autoptr (GError) error = NULL;
          g_autoptr (TgTrail) other = read_in_pieces (text, sizes[j], &error);

          if (truth != NULL)
            assert_same (truth, other);
          else
            g_assert_cmpstr (error->message, ==, expected->message);
        }
    }
}

/* The rows that set the size of a piece are long, and so a piece has more than a batch holds. */
static void
test_crowded_piece (void)
{
  g_autofree char *reason = g_strnfill (300000, 'x');
  GString *rows = g_string_new ("timestamp,subject,item,new_value,reason\n");
  g_autoptr (GBytes) text = NULL;
  g_autoptr (TgTrail) truth = NULL;
  g_autoptr (TgTrail) other = NULL;

  for (guint i = 0; i < 20000; i++)
    g_string_append_printf (rows, "2024-03-01,S,I,%u,%s\n", i, i == 0 ? reason : "");
  text = g_string_free_to_bytes (rows);
  truth = read_in_pieces (text, 0, NULL);
  other = read_in_pieces (text, 1, NULL);
  g_assert_cmpuint (tg_trail_get_n_rows (other), ==, 20000);
  assert_same (truth, other);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/import/pieces/same-as-rows", test_same_as_rows);
  g_test_add_func ("/import/pieces/crowded", test_crowded_piece);
  return g_test_run ();
}
