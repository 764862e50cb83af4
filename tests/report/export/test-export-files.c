/* What workbooks and databases hold, and that a failed export leaves nothing. */
#include "core/tg-error.h"
#include "report/export/export-support.h"
#include "report/export/tg-output-file.h"
#include "table/tg-workbook.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/resource.h>

/* NULL if the workbook has no such sheet. */
static char *
dup_sheet (GOutputStream *book, guint number)
{
  g_autofree char *name = g_strdup_printf ("xl/worksheets/sheet%u.xml", number);
  struct archive *zip = archive_read_new ();
  struct archive_entry *entry;
  char *text = NULL;

  archive_read_support_format_zip (zip);
  archive_read_open_memory (zip, g_memory_output_stream_get_data (G_MEMORY_OUTPUT_STREAM (book)),
                            g_memory_output_stream_get_data_size (G_MEMORY_OUTPUT_STREAM (book)));
  while (text == NULL && archive_read_next_header (zip, &entry) == ARCHIVE_OK)
    if (g_str_equal (archive_entry_pathname (entry), name))
      {
        text = g_malloc0 ((gsize) archive_entry_size (entry) + 1);
        g_assert_cmpint (archive_read_data (zip, text, (gsize) archive_entry_size (entry)), >, 0);
      }
  archive_read_free (zip);
  return text;
}

static GOutputStream *
make_book (const char *const *cells, guint sheet_rows)
{
  static const char *const columns[] = { "value", NULL };
  GOutputStream *stream = g_memory_output_stream_new_resizable ();
  g_autoptr (TgWorkbook) book =
      tg_workbook_new (stream, columns, g_strv_length ((GStrv) cells), sheet_rows, NULL);

  for (; *cells != NULL; cells++)
    g_assert_true (tg_workbook_add_cell (book, *cells, NULL));
  g_assert_true (tg_workbook_finish (book, NULL));
  return stream;
}

static void
test_further_sheets (void)
{
  g_autoptr (GOutputStream) book =
      make_book ((const char *const[]){ "=1+1", "007", "c", "d", NULL }, 3);
  g_autofree char *first = dup_sheet (book, 1);
  g_autofree char *second = dup_sheet (book, 2);

  tg_assert_contains (first, "<c r=\"A2\" t=\"inlineStr\"><is><t>=1+1</t>");
  tg_assert_contains (first, "<c r=\"A3\" t=\"inlineStr\"><is><t>007</t>");
  tg_assert_contains (second, "<t>value</t>");
  tg_assert_contains (second, "<c r=\"A2\" t=\"inlineStr\"><is><t>c</t>");
  tg_assert_contains (second, "<c r=\"A3\" t=\"inlineStr\"><is><t>d</t>");
  g_assert_null (dup_sheet (book, 3));
}

static void
test_awkward_text (void)
{
  g_autoptr (GOutputStream) book = make_book (
      (const char *const[]){ " a", "", "<b> & é", "1\r\n2", "_x0041_ _x", "\xff", NULL }, 100);
  g_autofree char *sheet = dup_sheet (book, 1);

  tg_assert_contains (sheet, "<t xml:space=\"preserve\"> a</t>");
  tg_assert_contains (sheet, "<row r=\"3\"></row>");
  tg_assert_contains (sheet, "<t>&lt;b&gt; &amp; é</t>");
  tg_assert_contains (sheet, "<t>1_x000D_\n2</t>");
  tg_assert_contains (sheet, "<t>_x005F_x0041_ _x</t>");
  tg_assert_contains (sheet, "<t>\uFFFD</t>");
}

static void
test_long_cell (void)
{
  g_autofree char *longest = g_strnfill (32767, 'Q');
  g_autoptr (GString) too_long = g_string_new (NULL);
  g_autoptr (GOutputStream) fitting = make_book ((const char *const[]){ longest, NULL }, 100);
  g_autoptr (GOutputStream) book = NULL;
  g_autofree char *rows = NULL;
  g_autofree char *parts = NULL;

  g_assert_null (dup_sheet (fitting, 2));

  /* A spreadsheet counts each of these as two. */
  for (guint i = 0; i < 20000; i++)
    g_string_append (too_long, "😀");
  book = make_book ((const char *const[]){ "a", too_long->str, NULL }, 100);
  rows = dup_sheet (book, 1);
  parts = dup_sheet (book, 2);
  tg_assert_contains (rows, "Cut short");
  tg_assert_contains (parts, "<t>A3</t>");
  g_assert_cmpuint (g_string_replace (g_string_assign (too_long, parts), "😀", "....", 0), ==,
                    20000);
}

static void
assert_query (const char *path, const char *sql, const char *expected)
{
  sqlite3 *database = NULL;
  sqlite3_stmt *query = NULL;

  g_assert_cmpint (sqlite3_open_v2 (path, &database, SQLITE_OPEN_READONLY, NULL), ==, SQLITE_OK);
  sqlite3_prepare_v2 (database, sql, -1, &query, NULL);
  g_assert_cmpstr (sqlite3_errmsg (database), ==, "not an error");
  g_assert_cmpint (sqlite3_step (query), ==, SQLITE_ROW);
  g_assert_cmpstr ((const char *) sqlite3_column_text (query, 0), ==, expected);
  sqlite3_finalize (query);
  sqlite3_close (database);
}

static void
test_database (void)
{
  g_autoptr (TgSnapshot) snapshot = support_import_sample ();
  g_autofree char *path =
      support_save (tg_export_new (snapshot, NULL, TG_EXPORT_SQLITE), "a.sqlite");
  g_autofree char *counts = g_strdup_printf (
      "%u %u %u", tg_trail_get_n_rows (tg_snapshot_get_trail (snapshot)),
      tg_queue_get_count (tg_snapshot_get_queue (snapshot)),
      tg_dataset_get_n_rows (tg_trail_find_dataset (tg_snapshot_get_trail (snapshot), "DM")));

  assert_query (path, "PRAGMA integrity_check", "ok");
  assert_query (path,
                "SELECT (SELECT count(*) FROM events) || ' ' || (SELECT count(*) FROM findings)"
                " || ' ' || count(*) FROM dataset_dm",
                counts);
  assert_query (path,
                "SELECT count(*) = (SELECT sum(events) FROM findings)"
                " FROM finding_events JOIN events ON id = event",
                "1");
  assert_query (path, "SELECT DISTINCT typeof(events) FROM findings", "integer");
  assert_query (path,
                "SELECT count(*) FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE NOT"
                " EXISTS (SELECT 1 FROM columns WHERE table_name = t.name AND column_name = c.name"
                " AND (meaning IS NOT NULL OR t.name LIKE 'dataset%'))",
                "0");
}

static void
test_database_names_stay_text (void)
{
  g_autoptr (TgSnapshot) snapshot = support_import_text (AWKWARD_TRAIL);
  TgExport *export = tg_export_new (snapshot, NULL, TG_EXPORT_SQLITE);
  g_autofree char *path = NULL;

  export->table = tg_table_new (NULL);
  tg_table_set_name (export->table, "wide");
  for (guint i = 0; i < 2001; i++)
    {
      g_autofree char *name = g_strdup_printf ("\"); --%u", i / 2);

      tg_table_add_column (export->table, &(TgTableColumn){ .name = name });
    }
  for (guint i = 0; i < 2001; i++)
    tg_table_add (export->table, i == 1 ? NULL : "007");
  path = support_save (export, "a.sqlite");
  assert_query (path, "SELECT \"\"\"); --0\" || typeof(\"\"\"); --0 (2)\") FROM wide", "007null");
  assert_query (path, "SELECT * FROM wide_2", "007");
}

static void
test_cut_off (void)
{
  g_autoptr (TgSnapshot) snapshot =
      support_import_text ("timestamp,subject,form,item,type,old_value,new_value,user\n"
                           "2024-01-01T10:00:00Z,001,VS,HR,ITEM_VALUE_ENTERED,,70,crc\n"
                           "2024-01-02T23:00:00Z,001,VS,HR,DATA_VERIFIED,,,cra\n"
                           "2024-01-03T10:00:00Z,001,VS,HR,ITEM_VALUE_MODIFIED,70,72,crc\n"
                           "2024-01-03T10:00:00Z,002,VS,HR,ITEM_VALUE_ENTERED,,64,crc\n");
  TgExport *export = tg_export_new (snapshot, NULL, TG_EXPORT_SQLITE);
  g_autofree char *path = NULL;

  export->cut_off = g_strdup ("2024-01-02");
  path = support_save (export, "a.sqlite");
  assert_query (path, "SELECT group_concat(subject || ' ' || value || ' ' || status) FROM data",
                "001 70 verified");
}

static void
assert_untouched (const char *folder, const char *path)
{
  g_autoptr (GDir) names = g_dir_open (folder, 0, NULL);
  g_autofree char *text = NULL;

  g_assert_cmpstr (g_dir_read_name (names), ==, "earlier");
  g_assert_null (g_dir_read_name (names));
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "kept");
}

static void
cancel_midway (const char *stage, double fraction, gpointer cancellable)
{
  if (fraction > 0.05)
    g_cancellable_cancel (cancellable);
}

/* A limit on the size of files stands in for a full disk. */
static void
test_failure_leaves_nothing (void)
{
  g_autoptr (TgSnapshot) snapshot = support_import_sample ();
  g_autofree char *path = tg_test_write ("out/earlier", "kept", -1);
  g_autofree char *folder = g_path_get_dirname (path);
  struct rlimit usual;

  getrlimit (RLIMIT_FSIZE, &usual);
  signal (SIGXFSZ, SIG_IGN);
  for (TgExportFormat format = 0; format < TG_N_EXPORT_FORMATS; format++)
    {
      g_autoptr (TgExport) cancelled = tg_export_new (snapshot, NULL, format);
      g_autoptr (TgExport) too_large = tg_export_new (snapshot, NULL, format);
      g_autoptr (GCancellable) cancellable = g_cancellable_new ();
      g_autoptr (GError) error = NULL;

      g_assert_false (tg_export_save (
          cancelled, path, &(TgProgress){ cancellable, cancel_midway, cancellable }, &error));
      g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
      assert_untouched (folder, path);

      g_clear_error (&error);
      setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 500000, usual.rlim_max });
      tg_export_save (too_large, path, NULL, &error);
      setrlimit (RLIMIT_FSIZE, &usual);
      g_assert_error (error, TG_ERROR, TG_ERROR_STORAGE);
      assert_untouched (folder, path);
    }
}

static void
test_discard (void)
{
  g_autofree char *path = tg_test_write ("out/earlier", "kept", -1);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (TgOutputFile) file = tg_output_file_new (path, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_nonnull (file);
  tg_atomic_files_discard ();
  assert_untouched (folder, path);

  g_assert_null (tg_output_file_new (folder, &error));
  tg_assert_contains (error->message, folder);
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/export/xlsx/further-sheets", test_further_sheets);
  g_test_add_func ("/export/xlsx/awkward-text", test_awkward_text);
  g_test_add_func ("/export/xlsx/long-cell", test_long_cell);
  g_test_add_func ("/export/sqlite/case", test_database);
  g_test_add_func ("/export/sqlite/names-stay-text", test_database_names_stay_text);
  g_test_add_func ("/export/cut-off", test_cut_off);
  g_test_add_func ("/export/file/failure-leaves-nothing", test_failure_leaves_nothing);
  g_test_add_func ("/export/file/discard", test_discard);
  return g_test_run ();
}
