/* Seeded random trails, saved as people and programs save them, must read as the clean file does;
 * and a damaged row must never be read wrongly. */
#include "import/import-support.h"

#define N_SEEDS 150
#define N_ROWS 40
#define LISTED "timestamp,subject,item,old_value,new_value,user,reason"

enum
{
  TIME,
  SUBJECT,
  ITEM,
  OLD_VALUE,
  NEW_VALUE,
  USER,
  REASON,
  N_CELLS
};

static const char *const headers[N_CELLS] = { "Audit Date/Time",  "Patient ID", "Field",
                                              "Previous Value",   "New Value",  "Changed By",
                                              "Reason for Change" };

static const char *const values[] = {
  "001",    "NA",    "7.50",       "1e3",  "a,b;c",  "5\" tall",
  "Zürich", "l'été", "two\nlines", "=1+1", "\"so\"", "tab\there"
};
static const char *const reasons[] = { "Typing error", "Source was checked", "Asked by query" };

static const char *const time_formats[] = {
  "%Y-%m-%dT%H:%M:%SZ",
  "%Y-%m-%d %H:%M:%S",
  "%d%b%Y:%H:%M:%S",
  "%m/%d/%Y %I:%M:%S %p",
  "%d.%m.%Y %H:%M:%S",
  "%d %B %Y %H:%M:%S",
  "%b %d, %Y %H:%M:%S",
  "%s",
  "%s000",
  NULL, /* A spreadsheet's serial. */
};

typedef struct
{
  const char *delimiter;
  const char *line_end;
  const char *encoding;
  const char *time_format;
  gboolean has_mark, has_hint, has_title, has_blank_rows, is_upper, quotes_all, drops_empty_ends;
} Style;

typedef struct
{
  gint64 second;
  const char *cells[N_CELLS];
} Row;

#define PICK(random, list) ((list)[g_rand_int_range ((random), 0, G_N_ELEMENTS (list))])

static void
make_rows (GRand *random, Row *rows)
{
  static const char *const subjects[] = { "001", "002", "010" };
  static const char *const items[] = { "HR", "SYSBP", "NOTE" };
  static const char *const users[] = { "crc1", "crc2", "pi1" };
  gint64 second = 1709280000;

  for (guint i = 0; i < N_ROWS; i++)
    {
      const gboolean is_change = g_rand_boolean (random);

      second += g_rand_int_range (random, 40000, 120000);
      rows[i] = (Row){ second,
                       { NULL, PICK (random, subjects), PICK (random, items),
                         is_change ? PICK (random, values) : "", PICK (random, values),
                         PICK (random, users), is_change ? PICK (random, reasons) : "" } };
    }
}

static Style
make_style (GRand *random)
{
  static const char *const delimiters[] = { ",", ";", "\t", "|" };
  static const char *const line_ends[] = { "\n", "\r\n", "\r" };
  static const char *const encodings[] = { "UTF-8",        "UTF-16LE",  "UTF-16BE",
                                           "WINDOWS-1252", "MACINTOSH", "CP850" };
  Style style = { .delimiter = PICK (random, delimiters),
                  .line_end = PICK (random, line_ends),
                  .encoding = PICK (random, encodings),
                  .time_format = PICK (random, time_formats) };

  style.has_mark = g_str_has_prefix (style.encoding, "UTF") && g_rand_boolean (random);
  style.has_hint = g_rand_boolean (random);
  style.has_title = g_rand_boolean (random);
  style.has_blank_rows = g_rand_boolean (random);
  style.is_upper = g_rand_boolean (random);
  style.quotes_all = g_rand_boolean (random);
  style.drops_empty_ends = g_rand_boolean (random);
  return style;
}

static void
append_row (GString *out, const char *const *cells, guint n_cells, const Style *style)
{
  while (style->drops_empty_ends && *cells[n_cells - 1] == '\0')
    n_cells--;
  for (guint i = 0; i < n_cells; i++)
    {
      g_autoptr (GString) cell = g_string_new (cells[i]);
      const gboolean is_quoted = style->quotes_all || strpbrk (cells[i], "\"\n") != NULL
                                 || strstr (cells[i], style->delimiter) != NULL;

      g_string_replace (cell, "\"", "\"\"", 0);
      g_string_append_printf (out, is_quoted ? "%s\"%s\"" : "%s%s", i > 0 ? style->delimiter : "",
                              cell->str);
    }
  g_string_append (out, style->line_end);
}

static char *
format_time (gint64 second, const char *format)
{
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_utc (second);

  return format != NULL ? g_date_time_format (time, format)
                        : g_strdup_printf ("%.8f", 25569 + (double) second / 86400);
}

/* Row @damaged, unless it is N_ROWS, loses the cell @lost. */
static TgTrail *
save_and_read (const Row *rows, const Style *style, guint damaged, guint lost)
{
  g_autoptr (GString) out = g_string_new (style->has_mark ? "\xEF\xBB\xBF" : "");
  g_auto (GStrv) names = g_new0 (char *, N_CELLS + 1);
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (GError) error = NULL;
  TgTrail *trail;

  if (style->has_hint)
    g_string_append_printf (out, "sep=%s%s", style->delimiter, style->line_end);
  if (style->has_title)
    g_string_append_printf (out, "Audit report%s%s", style->line_end, style->line_end);
  for (guint i = 0; i < N_CELLS; i++)
    names[i] = style->is_upper ? g_ascii_strup (headers[i], -1) : g_strdup (headers[i]);
  append_row (out, (const char *const *) names, N_CELLS, style);
  for (guint i = 0; i < N_ROWS; i++)
    {
      g_autofree char *time = format_time (rows[i].second, style->time_format);
      Row row = rows[i];

      row.cells[TIME] = time;
      for (guint j = lost; i == damaged && j + 1 < N_CELLS; j++)
        row.cells[j] = row.cells[j + 1];
      append_row (out, row.cells, N_CELLS - (i == damaged), style);
      if (style->has_blank_rows && i % 7 == 0)
        g_string_append (out, style->line_end);
    }
  bytes = import_encode (out->str, style->encoding);
  trail = import_try_read ("export.txt", NULL, bytes, NULL, &error);
  g_assert_no_error (error);
  return trail;
}

static char *
list_expected (const Row *rows, guint left_out)
{
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < N_ROWS; i++)
    {
      g_autofree char *time = format_time (rows[i].second, time_formats[0]);

      for (guint j = 0; i != left_out && j < N_CELLS; j++)
        g_string_append_printf (out, "%s%c",
                                j == TIME                   ? time
                                : *rows[i].cells[j] != '\0' ? rows[i].cells[j]
                                                            : "-",
                                j + 1 < N_CELLS ? '|' : '\n');
    }
  return g_string_free (out, FALSE);
}

static void
test_resaved (gconstpointer is_damaged)
{
  for (guint32 seed = 0; seed < N_SEEDS; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      const Style style = make_style (random);
      const guint damaged =
          is_damaged != NULL ? (guint) g_rand_int_range (random, 0, N_ROWS) : N_ROWS;
      g_autoptr (TgTrail) trail = NULL;
      g_autofree char *expected = NULL;
      Row rows[N_ROWS];

      g_test_message ("seed %u", seed);
      make_rows (random, rows);
      trail = save_and_read (rows, &style, damaged, (guint) g_rand_int_range (random, 0, USER));
      expected = list_expected (rows, damaged);
      assert_listing (import_list_events (trail, LISTED), expected);
      g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, is_damaged != NULL);
    }
}

static void
assert_read (const char *csv, const char *expected, guint n_rejected)
{
  g_autofree char *whole = g_strconcat ("timestamp,user,reason\n2024-03-01,a,x\n", csv, NULL);
  g_autoptr (TgTrail) trail = import_read_text ("audit.csv", whole);

  assert_listing (import_list_events (trail, "reason"), expected);
  g_assert_cmpuint (tg_trail_get_source (trail, 0)->rejected, ==, n_rejected);
}

static void
test_stray_quotes (void)
{
  assert_read ("2024-03-02,a,\"Yes\" or \"No\"\n", "x\n\"Yes\" or \"No\"\n", 0);
  assert_read ("\"2024-03-02\",\"a\",\"said \"no\", twice\"\n", "x\nsaid \"no\", twice\n", 0);
  assert_read ("2024-03-02,a,\"open\n2024-03-03,a,y\n2024-03-04,a,\"z\"\n", "x\n\"open\ny\nz\n", 0);
  assert_read ("2024-03-02,a,\"open\n2024-03-03,a,5\"\n", "x\n\"open\n5\"\n", 0);
  assert_read ("2024-03-02,a,\"one\ntwo\"\n", "x\none\ntwo\n", 0);
}

static void
test_shifted_cells (void)
{
  g_autoptr (TgTrail) trail =
      import_read_text ("audit.csv", "timestamp,subject,item,type,old_value,new_value\n"
                                     "2024-03-01 10:00,1,A,ITEM_VALUE_ENTERED,,1\n"
                                     ",2024-03-01 11:00,1,A,ITEM_VALUE_ENTERED,\n"
                                     "2024-03-01 12:00,A,ITEM_VALUE_MODIFIED,1,2,\n");
  const GArray *rejections = tg_trail_get_source (trail, 0)->rejections;

  g_assert_cmpuint (rejections->len, ==, 2);
  g_assert_cmpuint (g_array_index (rejections, TgRejection, 1).location.line, ==, 4);
  tg_assert_contains (tg_message_get_text (g_array_index (rejections, TgRejection, 1).reason),
                      "shifted");
  assert_read ("2024-03-02,a,y\n2024-03-02,long\nname,z\n", "x\ny\n", 2);
}

static void
assert_decoded (const char *text, const char *encoding)
{
  g_autofree char *csv = g_strconcat ("timestamp,reason\n2024-03-01,", text, "\n", NULL);
  g_autofree char *expected = g_strconcat (text, "\n", NULL);
  g_autoptr (GBytes) bytes = import_encode (csv, encoding);
  g_autoptr (TgTrail) trail = import_try_read ("audit.csv", NULL, bytes, NULL, NULL);
  g_autofree char *notes = import_list_notes (trail);

  assert_listing (import_list_events (trail, "reason"), expected);
  tg_assert_contains (notes, "names no encoding");
}

static void
test_code_pages (void)
{
  assert_decoded ("37 °C – “geprüft”", "WINDOWS-1252");
  assert_decoded ("Значение исправлено после проверки первичной документации врачом",
                  "WINDOWS-1251");
  assert_decoded ("原資料を確認した結果、入力された値に誤りがあったため修正しました", "CP932");
}

static void
test_zones (void)
{
  g_autoptr (TgTrail) trail = import_read_text (
      "audit.csv", "timestamp,user,time zone\n2024-01-15 12:00,a,Europe/Berlin\n"
                   "2024-03-31 02:30,a,Europe/Berlin\n15 Juli 2024 12:00 CEST,a,\n"
                   "2024-10-27 02:30,a,Europe/Berlin\n202411011030,a,Mars\n");

  assert_listing (import_list_events (trail, "timestamp,time_basis"),
                  "2024-01-15T11:00:00Z|stated\n2024-03-31T01:30:00Z|skipped-hour\n"
                  "2024-07-15T10:00:00Z|stated\n2024-10-27T00:30:00Z|repeated-hour\n"
                  "-|undated\n");
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_data_func ("/import/resaved/whole", NULL, test_resaved);
  g_test_add_data_func ("/import/resaved/with-a-lost-cell", "", test_resaved);
  g_test_add_func ("/import/resaved/stray-quotes", test_stray_quotes);
  g_test_add_func ("/import/resaved/shifted-cells", test_shifted_cells);
  g_test_add_func ("/import/resaved/code-pages", test_code_pages);
  g_test_add_func ("/import/resaved/zones", test_zones);
  return g_test_run ();
}
