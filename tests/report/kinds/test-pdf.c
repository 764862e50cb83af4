/* What the PDF writer promises of any document. */
#include "report/kinds/pdf-support.h"
#include "report/pdf/tg-pages.h"
#include "support/tg-test.h"

static const TgTableColumn columns[] = { { .title = "Number" },
                                         { .title = "Remark", .id = 1 },
                                         { 0 } };

static TgDocument *
new_document (void)
{
  static const char *const stamps[] = { "STUDY-1", "Site 7",    "UTC",   "monitor",
                                        "noon",    "Program 9", "abc123" };
  TgDocument *document = tg_document_new ("Title");

  for (guint i = 0; i < TG_N_STAMPS; i++)
    document->stamps[i] = g_strdup (stamps[i]);
  return document;
}

static char *
save (TgDocument *document, TgPaper paper)
{
  char *path = tg_test_scratch_path ("out.pdf");
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GFileOutputStream) stream = g_file_replace (file, NULL, FALSE, 0, NULL, NULL);
  g_autoptr (TgPages) pages = tg_pages_new (document, paper, G_MAXUINT, NULL, NULL);

  g_assert_true (tg_pages_write_pdf (pages, G_OUTPUT_STREAM (stream), NULL, NULL));
  return path;
}

static TgTone
append_numbered (gconstpointer data, guint row, guint id, GString *out)
{
  g_string_append_printf (out, id == 0 ? "<%u>" : "remark", row);
  return TG_TONE_PLAIN;
}

static const TgTableSource numbered = { .append_label = append_numbered };

/* Asserts that <0> to <count - 1> follow each other in @text. */
static void
assert_all_in_order (const char *text, guint count)
{
  for (guint i = 0; i < count; i++)
    {
      g_autofree char *expected = g_strdup_printf ("<%u>", i);

      text = strchr (text + 1, '<');
      g_assert_nonnull (text);
      g_assert_true (g_str_has_prefix (text, expected));
    }
  g_assert_null (strchr (text + 1, '<'));
}

static void
test_every_page (void)
{
  g_autoptr (TgDocument) document = new_document ();
  g_autofree char *path = NULL, *text = NULL;
  g_auto (GStrv) pages = NULL;

  tg_document_add_table (document, tg_table_new_lazy (columns, 200, &numbered, NULL), NULL);
  path = save (document, TG_PAPER_A4);
  pages = pdf_read_pages (path);
  g_assert_cmpuint (g_strv_length (pages), >, 3);
  for (guint i = 0; pages[i] != NULL; i++)
    {
      g_autofree char *number = g_strdup_printf ("Page %u of %u", i + 1, g_strv_length (pages));

      tg_assert_contains (pages[i], number);
      tg_assert_contains (pages[i], "Number Remark");
      for (guint k = 0; k < TG_N_STAMPS; k++)
        tg_assert_contains (pages[i], document->stamps[k]);
    }
  text = pdf_read (path);
  assert_all_in_order (text, 200);
}

static void
test_cell_longer_than_a_page (void)
{
  g_autoptr (TgDocument) document = new_document ();
  g_autoptr (GString) words = g_string_new (NULL);
  g_autofree char *unbroken = g_strnfill (900, 'Q'), *path = NULL, *text = NULL;
  TgTable *table = tg_table_new (columns);
  guint n_letters = 0;

  for (guint i = 0; i < 3000; i++)
    g_string_append_printf (words, "<%u> ", i);
  tg_table_add (table, unbroken);
  tg_table_add (table, words->str);
  tg_document_add_table (document, table, NULL);
  path = save (document, TG_PAPER_A4);
  text = pdf_read (path);
  tg_assert_contains (text, "Page 3 of");
  assert_all_in_order (text, 3000);
  for (const char *letter = text; *letter != '\0'; letter++)
    n_letters += *letter == 'Q';
  g_assert_cmpuint (n_letters, ==, 900);
  g_assert_null (strstr (text, "Q-"));
}

static void
test_text_stays_text (void)
{
  g_autoptr (TgDocument) document = new_document ();
  g_autofree char *path = NULL, *text = NULL;

  tg_document_add (document, TG_BLOCK_CHAPTER, "Łódź (a\\b) \xff");
  tg_document_add (document, TG_BLOCK_TEXT, "<b>Ζώνη</b>\t& Київ\r\noffice");
  tg_document_add (document, TG_BLOCK_TEXT, "\033[2J a\u202eb");
  path = save (document, TG_PAPER_A4);
  text = pdf_read (path);
  tg_assert_contains (text, "Łódź (a\\b)");
  tg_assert_contains (text, "<b>Ζώνη</b> & Київ office");
  g_assert_null (strstr (text, "\u202e"));
  g_assert_null (strchr (text, '\033'));
}

static void
test_contents_and_bookmarks (void)
{
  g_autoptr (TgDocument) document = new_document ();
  g_autofree char *path = NULL, *text = NULL, *outline = NULL;

  tg_document_add (document, TG_BLOCK_CHAPTER, "First");
  tg_document_add_break (document);
  tg_document_add (document, TG_BLOCK_CHAPTER, "Second");
  tg_document_add (document, TG_BLOCK_HEADING, "Inner");
  tg_document_insert_contents (document, 1);
  path = save (document, TG_PAPER_A4);
  text = pdf_read (path);
  tg_assert_contains (text, "First 1 Second 2");
  outline = pdf_run ((const char *const[]){ "pdftohtml", "-xml", "-stdout", "-i", path, NULL });
  tg_assert_contains (outline, "<item page=\"2\">Second</item>\n<outline>\n<item page=\"2\">Inner");
}

static void
test_heading_stays_with_its_table (void)
{
  for (guint n_rows = 30; n_rows < 50; n_rows++)
    {
      g_autoptr (TgDocument) document = new_document ();
      g_autofree char *path = NULL, *text = NULL;

      tg_document_add_table (document, tg_table_new_lazy (columns, n_rows, &numbered, NULL), NULL);
      tg_document_add (document, TG_BLOCK_CHAPTER, "Next");
      tg_document_add_table (document, tg_table_new_lazy (columns, 1, &numbered, NULL), NULL);
      path = save (document, TG_PAPER_A4);
      text = pdf_read (path);
      tg_assert_contains (text, "Next Number Remark <0>");
    }
}

static void
test_paper (void)
{
  g_autoptr (TgDocument) document = new_document ();
  g_autofree char *path = save (document, TG_PAPER_A4), *letter = NULL;
  g_autofree char *a4 = pdf_run ((const char *const[]){ "pdfinfo", path, NULL });

  tg_assert_contains (a4, "(A4)");
  document->is_landscape = TRUE;
  g_free (save (document, TG_PAPER_LETTER));
  letter = pdf_run ((const char *const[]){ "pdfinfo", path, NULL });
  tg_assert_contains (letter, "792 x 612");
}

static void
test_preview_stops_early (void)
{
  g_autoptr (TgDocument) document = new_document ();
  g_autoptr (TgPages) pages = NULL;

  tg_document_add_table (document, tg_table_new_lazy (columns, 10000000, &numbered, NULL), NULL);
  pages = tg_pages_new (document, TG_PAPER_A4, 3, NULL, NULL);
  g_assert_cmpuint (tg_pages_get_count (pages), ==, 3);
  g_assert_false (tg_pages_are_complete (pages));
}

TG_TEST_SUITE (argc, argv)
{
  tg_test_init (&argc, &argv);
  g_test_add_func ("/pdf/every-page", test_every_page);
  g_test_add_func ("/pdf/cell-longer-than-a-page", test_cell_longer_than_a_page);
  g_test_add_func ("/pdf/text-stays-text", test_text_stays_text);
  g_test_add_func ("/pdf/contents-and-bookmarks", test_contents_and_bookmarks);
  g_test_add_func ("/pdf/heading-stays-with-its-table", test_heading_stays_with_its_table);
  g_test_add_func ("/pdf/paper", test_paper);
  g_test_add_func ("/pdf/preview-stops-early", test_preview_stops_early);
  return g_test_run ();
}
